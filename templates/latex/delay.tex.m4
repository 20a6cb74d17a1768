m4_dnl A delay scheme.
m4_dnl   T_formula   a display
The step $h$ divides every lag. The differential part advances by explicit Euler, integrals are
left-rectangle sums, and the algebraic part is iterated. With $U(h)$ the result of that whole run,
T_formula«»m4_dnl
