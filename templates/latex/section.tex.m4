m4_dnl The heading of one scheme.
m4_dnl   T_scheme, T_order

\section*{\texttt{T_scheme}}

This scheme has order T_order.
