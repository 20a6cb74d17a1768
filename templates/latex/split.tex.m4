m4_dnl The split of a model.
m4_dnl   T_states, T_notes, T_index
m4_dnl   T_matrices, T_equations   displays

The model is $(A u)' + B_0 u + H = f$, where $H$ is linear in the past values, and $u$ holds
\texttt{T_states}.
T_notes«»The pencil $\lambda A + B_0$ has index T_index.
T_matrices«»m4_dnl
With $x = P_1 u$ and $y = P_2 u$, the split system is $x' = G^{-1} Q_1 (f - B_0 x - H)$ and
$y = G^{-1} Q_2 (f - H)$:
T_equations«»m4_dnl
