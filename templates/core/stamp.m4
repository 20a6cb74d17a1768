m4_dnl The opening of every emitted file.
m4_dnl   T_command, T_version, T_scheme, T_order
m4_dnl   T_stability   the proved angle, as a phrase
/* T_command
 *
 * Made by stepsmith T_version with the command above: regenerate it rather than edit it.
 * T_scheme has order T_order and T_stability.
 */
