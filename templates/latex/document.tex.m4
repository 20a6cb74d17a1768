m4_dnl What `derive --format latex` prints.
m4_dnl   T_version
m4_dnl   T_body   a section for each scheme
% Made by stepsmith T_version. Compile it with pdflatex, or copy its formulas: they need only amsmath.
\documentclass{article}
\usepackage{amsmath}
\allowdisplaybreaks
\raggedright
\begin{document}
T_body
\end{document}
