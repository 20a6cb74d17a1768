m4_dnl How a scheme treats u' = lambda u. One of these displays is defined:
m4_dnl   T_function     of P and Q
m4_dnl   T_polynomial   of Phi
m4_ifdef(«T_function», «m4_dnl
The stability function is $R = P/Q$, where $z = \lambda\tau$ and
T_function«»», «m4_dnl
The characteristic polynomial, where $z = \lambda\tau$, is
T_polynomial«»»)m4_dnl
