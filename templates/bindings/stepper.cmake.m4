m4_dnl NAME.stepper.cmake, which CMakeLists.txt includes.
m4_dnl   T_command, T_name
m4_dnl   T_cmake_sources    one to a line
m4_dnl   T_has_short_target defined unless CMake or the linker has its own use for the name
m4_dnl   T_with_fortran, T_uses_openmp
# T_command

add_library(T_name«»_stepper STATIC
T_cmake_sources)
target_include_directories(T_name«»_stepper PUBLIC "${CMAKE_CURRENT_LIST_DIR}")
target_compile_definitions(T_name«»_stepper PRIVATE SMITH_LINK_DRIVER)
set_target_properties(T_name«»_stepper PROPERTIES
  C_STANDARD 11 C_STANDARD_REQUIRED ON POSITION_INDEPENDENT_CODE ON)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # A project's -ffast-math would remove the checks for NaN.
  target_compile_options(T_name«»_stepper PRIVATE -fno-fast-math -fno-math-errno)
endif()
if(NOT MSVC)
  target_link_libraries(T_name«»_stepper PUBLIC m)
endif()
m4_ifdef(«T_uses_openmp», «m4_dnl
find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND)
  target_link_libraries(T_name«»_stepper PRIVATE OpenMP::OpenMP_C)
endif()
»)m4_dnl
add_library(stepsmith::T_name ALIAS T_name«»_stepper)
m4_ifdef(«T_has_short_target», «m4_dnl
if(NOT TARGET "T_name")
  add_library("T_name" ALIAS T_name«»_stepper)
endif()
»)m4_dnl
m4_ifdef(«T_with_fortran», «
# Fortran links stepsmith::T_name«»_fortran, so that C and C++ need no compiler or library for it.
include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_library(T_name«»_fortran STATIC T_name«»_mod.f90)
  set_target_properties(T_name«»_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(T_name«»_fortran PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/modules")
  target_link_libraries(T_name«»_fortran PUBLIC T_name«»_stepper)
  add_library(stepsmith::T_name«»_fortran ALIAS T_name«»_fortran)
endif()
»)m4_dnl
