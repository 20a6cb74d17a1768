program cell
  use kinetics_mod
  implicit none
  real(KINETICS_REAL) :: k(KINETICS_PARAMETERS), y(KINETICS_STATES) = [1, 0, 0], t = 0, h = 0
  integer :: status
  call kinetics_default_parameters(k)
  status = kinetics_solve(k, t, 40d0, y, 1d-8, 1d-14, h)
  if (status /= 0) error stop kinetics_message(status)
  print '(f9.7)', y(KINETICS_Y_y1)
end program
