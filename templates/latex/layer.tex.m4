m4_dnl A scheme for eps u' + a u = f.
m4_dnl   T_degree, T_power, T_residual
m4_dnl   T_last_point         defined if there are several points
m4_dnl   T_polynomial_order   defined if polynomial a and f raise the order
m4_dnl   T_ratio              defined for a Taylor scheme, with T_grid and perhaps T_nonnegative
m4_dnl   T_averages           defined for the exponential scheme that averages f
m4_ifdef(«T_polynomial_order», «That is for any smooth $a$ and $f$; it is
T_polynomial_order if both are polynomials of degree T_degree at most.
»)m4_dnl
For a step of length $h$ of $\varepsilon u' + a u = f$, let $z = a h/\varepsilon$ and
$g = f h/\varepsilon$.
m4_ifdef(«T_last_point»,
«Their indices count equally spaced points, from 0 at the left end to T_last_point at the right.»,
«Index 1 is the right end of the step.»)

m4_ifdef(«T_ratio», «m4_dnl
One step is $u_{\text{next}} = (u + N)/D$, where
T_ratio«»m4_dnl
m4_ifdef(«T_nonnegative»,
«The coefficients of $D$ are all non-negative, so $a > 0$ gives $D \ge 1$.»,
«Some coefficients of $D$ are negative, so they do not show that $D \ge 1$ for $a > 0$.»)
For constant $a$ and linear $f$ the step is
$e u + \xi g_{\text{right}} + \eta g_{\text{left}}$, and with $\beta = \xi + \eta$,
T_grid«»», «m4_dnl
One step is $u_{\text{next}} = e u +
m4_ifdef(«T_averages», «\beta\,(g_0 + g_1)/2», «\xi g_1 + \eta g_0»)$,
at $z = (z_0 + z_1)/2$, where
\begin{align*}
  e &= \exp(-z), & \xi &= \frac{z - 1 + e}{z^2}, & \eta &= \frac{1 - e\,(z + 1)}{z^2}, &
  \beta &= \frac{1 - e}{z}.
\end{align*}
The stability function is the exponential function itself.
»)m4_dnl
To leading order, the exact solution minus the step is $r h^{T_power}$, where
T_residual«»m4_dnl
