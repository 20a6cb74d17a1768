m4_dnl   T_series_rooms
enum { SERIES_ROOMS = T_series_rooms };
