# Builds the steppers of this folder, by itself or under add_subdirectory. Each NAME.stepper.cmake
# gives the library stepsmith::NAME.
cmake_minimum_required(VERSION 3.13...3.25)
get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
string(MAKE_C_IDENTIFIER "${folder}" folder)
project(stepsmith_${folder} LANGUAGES C)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# The folder's own path must not be read as a pattern.
string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${CMAKE_CURRENT_SOURCE_DIR}")
file(GLOB steppers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS
  "${pattern}/*.stepper.cmake")
foreach(stepper IN LISTS steppers)
  include("${CMAKE_CURRENT_SOURCE_DIR}/${stepper}")
endforeach()
