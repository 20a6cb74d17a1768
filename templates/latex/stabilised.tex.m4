m4_dnl An explicit Chebyshev scheme.
m4_dnl   T_scheme, T_damping
m4_dnl   T_is_linear   defined for chebyshev
m4_dnl   T_stages      defined if their number is fixed, and then with the display T_coefficients
m4_ifdef(«T_stages», «m4_dnl
It is explicit, with $n = T_stages$, and applies $a + b\,{T}_n(w_0 + w_1 z)$.
From $Y_0 = u$, with $F_j = f(t + c_j \tau, Y_j)$, a step ends at $Y_n$, where
\[ Y_j = (1 - \mu_j - \nu_j) Y_0 + \mu_j Y_{j-1} + \nu_j Y_{j-2}
   + \tau (\kappa_j F_{j-1} + \gamma_j F_0). \]
The coefficients that are not zero are
T_coefficients«»», «m4_ifdef(«T_is_linear», «m4_dnl
On $u' = A u + b$, a step applies ${T}_n(1 - 2z/\alpha)$, with $n$ and $\alpha$ chosen to cover the
spectrum and to be exact at $z = \Lambda\tau$.
», «m4_dnl
A step applies $a + b\,{T}_n(w_0 + w_1 z)$, with $w_0 = 1 + T_damping n^{-2}$ and $n$ chosen to
cover the spectrum.
»)m4_dnl
For exact coefficients, give $n$, as in \texttt{T_scheme:10}.
»)m4_dnl
