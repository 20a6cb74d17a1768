m4_dnl NAME_mod.f90
m4_dnl   T_command, T_name, T_NAME, T_workspace_reals
m4_dnl   T_fortran_kind, T_link_suffix
m4_dnl   T_fortran_indices   declarations
m4_dnl   T_fortran_states, T_fortran_parameters, T_fortran_auxiliaries, T_fortran_start, T_fortran_end
m4_dnl   T_with_batch
m4_define(«T_bound», «&
        bind(c, name='T_name«»_$1«»T_link_suffix')»)m4_dnl
m4_define(«T_c_name_of», «    type(c_ptr) function $1NameInC(index) T_bound(«$1_name»)
      import
      integer(c_size_t), value :: index
    end function»)m4_dnl
m4_define(«T_name_of», «  recursive function T_name«»_$1_name(index) result(text)
    integer, intent(in) :: index
    character(len=textLength) :: text
    text = fromC($1NameInC(int(index - 1, c_size_t)))
  end function»)m4_dnl
! T_command
!
! The stepper in T_name.c, for Fortran 2008. Nothing is saved between calls, so threads may
! call it at once, each with a workspace of its own.
module T_name«»_mod
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter :: wp = T_fortran_kind
  ! Texts are padded with blanks to this length: gfortran shares a deferred one among threads.
  integer, parameter :: textLength = 256

  integer, parameter, public :: T_NAME«»_REAL = wp
  integer, parameter, public :: T_NAME«»_STATES = T_fortran_states
  integer, parameter, public :: T_NAME«»_PARAMETERS = T_fortran_parameters
  integer, parameter, public :: T_NAME«»_AUXILIARIES = T_fortran_auxiliaries
  integer(c_size_t), parameter, public :: T_NAME«»_WORKSPACE_BYTES = &
    T_workspace_reals«»_c_size_t * c_sizeof(0.0_wp)
  real(wp), parameter, public :: T_NAME«»_T_START = &
    T_fortran_start
  real(wp), parameter, public :: T_NAME«»_T_END = &
    T_fortran_end

  ! Places in the arrays of states, parameters and extra outputs, from 1. Names that Fortran could
  ! not tell apart, or that are too long for it, end in their place.
T_fortran_indices
  public :: T_name«»_solve, T_name«»_integrate
  public :: T_name«»_default_parameters, T_name«»_start
  public :: T_name«»_aux, T_name«»_message
  public :: T_name«»_warning, T_name«»_state_name
  public :: T_name«»_parameter_name, T_name«»_aux_name
m4_ifdef(«T_with_batch», «m4_dnl
  public :: T_name«»_integrate_batch, T_name«»_batch_workspace_size
»)m4_dnl

  interface
    ! Advances y from t to t_end. The result is 0, or a negative status, and then t and y are the
    ! last good ones. h is 0 on a first call, and returns the step to try next.
    integer(c_int) function T_name«»_integrate( &
        workspace, parameters, t, t_end, y, rtol, atol, h) T_bound(«integrate»)
      import
      integer(c_int8_t) :: workspace(T_NAME«»_WORKSPACE_BYTES)
      real(wp), intent(in) :: parameters(T_NAME«»_PARAMETERS)
      real(wp), intent(inout) :: t, y(T_NAME«»_STATES), h
      real(wp), value :: t_end, rtol, atol
    end function

    subroutine T_name«»_default_parameters(parameters) T_bound(«default_parameters»)
      import
      real(wp), intent(out) :: parameters(T_NAME«»_PARAMETERS)
    end subroutine

    ! Sets y to the model's initial values.
    subroutine T_name«»_start(parameters, t, y) T_bound(«start»)
      import
      real(wp), intent(in) :: parameters(T_NAME«»_PARAMETERS)
      real(wp), value :: t
      real(wp), intent(out) :: y(T_NAME«»_STATES)
    end subroutine

    ! Sets aux to the model's extra outputs.
    subroutine T_name«»_aux(parameters, t, y, aux) T_bound(«aux»)
      import
      real(wp), intent(in) :: parameters(T_NAME«»_PARAMETERS)
      real(wp), value :: t
      real(wp), intent(in) :: y(T_NAME«»_STATES)
      real(wp), intent(out) :: aux(T_NAME«»_AUXILIARIES)
    end subroutine
m4_ifdef(«T_with_batch», «
    ! Many cells at once, a column each. The result is the first status that is not 0.
    integer(c_int) function T_name«»_integrate_batch( &
        workspace, threads, count, parameters, t, t_end, y, rtol, atol, h, statuses) T_bound(«integrate_batch»)
      import
      integer(c_int8_t) :: workspace(*)
      integer(c_int), value :: threads
      integer(c_size_t), value :: count
      real(wp), intent(in) :: parameters(T_NAME«»_PARAMETERS, count)
      real(wp), value :: t, t_end, rtol, atol
      real(wp), intent(inout) :: y(T_NAME«»_STATES, count), h(count)
      integer(c_int), intent(out) :: statuses(count)
    end function

    integer(c_size_t) function T_name«»_batch_workspace_size(threads) T_bound(«batch_workspace_size»)
      import
      integer(c_int), value :: threads
    end function
»)m4_dnl

    type(c_ptr) function messageInC(status) T_bound(«message»)
      import
      integer(c_int), value :: status
    end function

    type(c_ptr) function warningInC(workspace) T_bound(«warning»)
      import
      integer(c_int8_t), intent(in) :: workspace(*)
    end function

T_c_name_of(«state»)

T_c_name_of(«parameter»)

T_c_name_of(«aux»)
  end interface

contains

  ! The same as T_name«»_integrate, with a workspace of its own.
  recursive function T_name«»_solve(parameters, t, t_end, y, rtol, atol, h) result(status)
    real(wp), intent(in) :: parameters(T_NAME«»_PARAMETERS), t_end, rtol, atol
    real(wp), intent(inout) :: t, y(T_NAME«»_STATES), h
    integer :: status
    integer(c_int8_t), allocatable :: workspace(:)
    allocate (workspace(T_NAME«»_WORKSPACE_BYTES))
    status = T_name«»_integrate(workspace, parameters, t, t_end, y, rtol, atol, h)
  end function

  ! What a status means.
  recursive function T_name«»_message(status) result(text)
    integer, intent(in) :: status
    character(len=textLength) :: text
    text = fromC(messageInC(int(status, c_int)))
  end function

  ! Any reason to doubt the result of the last call with this workspace, or else blanks.
  recursive function T_name«»_warning(workspace) result(text)
    integer(c_int8_t), intent(in) :: workspace(*)
    character(len=textLength) :: text
    text = fromC(warningInC(workspace))
  end function

T_name_of(«state»)

T_name_of(«parameter»)

T_name_of(«aux»)

  recursive function fromC(string) result(text)
    type(c_ptr), intent(in) :: string
    character(len=textLength) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    text = ''
    if (.not. c_associated(string)) return
    call c_f_pointer(string, letters, [textLength])
    do i = 1, textLength
      if (letters(i) == c_null_char) exit
      text(i:i) = letters(i)
    end do
  end function

end module
