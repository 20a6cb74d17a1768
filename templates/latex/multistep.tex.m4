m4_dnl A multistep method.
m4_dnl   T_formula   a display
m4_dnl   T_residual, T_power, T_error_constant
With steps of length $\tau$ and $F = f(t, u)$, it is
T_formula«»m4_dnl
To leading order, the exact solution minus the formula is
\[ T_residual\,\tau^{T_power} u^{(T_power)}. \]
That constant over the sum of the weights of $F$ is the error constant,
\[ T_error_constant. \]
