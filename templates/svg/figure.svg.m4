m4_dnl The document round every figure.
m4_dnl   T_title, T_version, T_width, T_height, T_font_size
m4_dnl   T_body   the elements, which carry the classes below
m4_dnl The colours c0 to c6 are those of Okabe and Ito, which colour-blind readers can tell apart.
m4_dnl The patterns p0 to p5 do the same in greyscale. gen/figure/svg.c knows how many there are.
<?xml version="1.0" encoding="UTF-8"?>
<!-- Made by stepsmith T_version. -->
<svg xmlns="http://www.w3.org/2000/svg" width="T_width" height="T_height" viewBox="0 0 T_width T_height"
     role="img" font-family="Helvetica, Arial, sans-serif" font-size="T_font_size">
<title>T_title</title>
<style>
path { fill: none; fill-rule: evenodd; stroke: currentColor; stroke-linejoin: round }
.title { font-size: 14px; text-anchor: middle }
.middle { text-anchor: middle }
.end { text-anchor: end }
.raised { font-size: 10px }
.frame { color: #000; stroke-linejoin: miter }
.grid { color: #e4e4e4; stroke-width: 0.7 }
.origin { color: #777; stroke-width: 0.7 }
.line { stroke-width: 1.6 }
.thin { stroke-width: 0.9 }
.mark { stroke-width: 1.2 }
.area { stroke: none }
.shaded { fill: currentColor }
.region { fill: #0072b2 }
.c0 { color: #0072b2 }
.c1 { color: #d55e00 }
.c2 { color: #009e73 }
.c3 { color: #cc79a7 }
.c4 { color: #000000 }
.c5 { color: #e69f00 }
.c6 { color: #56b4e9 }
.p1 { stroke-dasharray: 7 3.5 }
.p2 { stroke-dasharray: 1.8 2.4 }
.p3 { stroke-dasharray: 9 3 1.8 3 }
.p4 { stroke-dasharray: 15 4 }
.p5 { stroke-dasharray: 8 2.5 1.8 2.5 1.8 2.5 }
</style>
<rect width="T_width" height="T_height" fill="#fff"/>
T_body«»m4_dnl
</svg>
