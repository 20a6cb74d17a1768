m4_dnl A collocation scheme. Each variable is a display.
m4_dnl   T_nodes   defined if the formulas call the nodes by name
m4_dnl   T_formulas, T_residuals
Times are in units of $\tau$, and $F = f(t, u)$.

m4_ifdef(«T_nodes», «The nodes are
T_nodes«»»)m4_dnl
One step solves
T_formulas«»m4_dnl
To leading order, the exact solution minus each formula is
T_residuals«»m4_dnl
