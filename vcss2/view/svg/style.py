"""The colours of all pictures, light and dark, and a pen for each kind of line."""

# A picture carries its light colours as plain attributes, so it is right in any viewer, even one
# that ignores style sheets. A short sheet then swaps each colour for its dark twin.
#
# A picture that stands in a page, and not in a file of its own, takes its theme and its fonts from
# the page. On the site the names are then set in the same letters as the formulas around them.

from typing import NamedTuple

PAPER, INK, GREY, FAINT = "#fff", "#1f2a37", "#5f6977", "#bfc5cd"
GREEN, RED, AMBER, VIOLET, BLUE = "#007d53", "#cf2828", "#9c5d00", "#7a45c2", "#1d5fae"
SHADES = ("#d9e8f8", "#e8e6d4", "#f8dfe8", "#d6efe2")  # of blocks; green last, as it means "added"
HIGHLIGHTS = (("#ffe680", AMBER), ("#e2cffa", VIOLET), ("#b5ebd3", GREEN))  # with their names' ink
RULE = "#dde1e7"
SPARE = "#b4bac2"  # of the links that a plot does not keep

DARK = {
    PAPER: "#15181e",
    INK: "#e4e8ee",
    GREY: "#a3adbb",
    FAINT: "#535c6a",
    RULE: "#343b46",
    GREEN: "#45d39a",
    RED: "#ff8078",
    AMBER: "#f0b84f",
    VIOLET: "#c4a2fa",
    BLUE: "#86b9f7",
    **dict(zip(SHADES, ("#1e3149", "#353423", "#40242f", "#1b382e"), strict=True)),
    **{
        light: dark
        for (light, _), dark in zip(HIGHLIGHTS, ("#6b5510", "#4f377a", "#1b5c45"), strict=True)
    },
}

SANS = "Arial,Helvetica,Liberation Sans,DejaVu Sans Condensed,sans-serif"
SERIF = "STIX Two Text,Times New Roman,Liberation Serif,DejaVu Serif Condensed,serif"


def dark_rules(svg: str | None = None) -> str:
    "Rules that darken the colours of this SVG, or all colours."
    return "".join(
        f"[{part}='{light}']{{{part}:{dark}}}"
        for light, dark in DARK.items()
        for part in ("fill", "stroke")
        if svg is None or f"{part}='{light}'" in svg
    )


STYLE = f""".vcss2-svg{{max-width:100%;height:auto;overflow:visible;font-family:var(--sans,{SANS});
.maths{{font-family:MJXTEX,{SERIF};font-synthesis:none}}
.maths [font-style]{{font-family:MJXTEX-I,{SERIF}}}
.live{{.lines path,.shades path{{vector-effect:non-scaling-stroke}}
.pin>*{{scale:calc(1/var(--zoom,1))}}.shades,.names{{pointer-events:none}}}}}}
:is([data-theme=dark],[data-jp-theme-light=false],.vscode-dark) .vcss2-svg{{{dark_rules()}}}
.vcss2-row{{display:flex;flex-wrap:wrap;justify-content:center}}
.vcss2-tile{{display:flex;flex-direction:column;max-width:100%;overflow:auto hidden;
>.vcss2-svg{{display:block;flex:none;margin:auto}}
>p{{margin:2px 8px;text-align:center;font:14px/1.3 var(--sans,{SANS})}}
&.heading>p{{font-size:15.5px;font-weight:600}}}}"""


class Pen(NamedTuple):
    "Colour never carries a meaning alone: each kind of line also has its own width or dashes."

    colour: str
    width: float
    dashes: str = ""


PENS = {  # by kind of line, from the bottom layer to the top
    "faint": Pen(FAINT, 0.9),
    "spare": Pen(GREY, 0.7),
    "plain": Pen(GREY, 1.3),
    "elsewhere": Pen(FAINT, 2.6),  # chosen in another piece than the one in hand
    "dead": Pen(FAINT, 2, "2 5"),  # at a failed vertex
    "absent": Pen(RED, 1.3, "1 4"),  # and crossed out
    "gone": Pen(RED, 1.8, ".1 3.8"),
    "new": Pen(VIOLET, 2.0, "7 4 .1 4"),
    "dropped": Pen(RED, 1.0, "3 4"),
    "planned": Pen(GREEN, 1.4),
    "chosen": Pen(INK, 1.9),
    "bridge": Pen(INK, 4.0),  # hollowed out to a double line
    "link": Pen(VIOLET, 2.1, "9 5"),  # and curved
    "bold": Pen(BLUE, 3.0),
    "removed": Pen(RED, 2.2, "4 5"),
    "added": Pen(GREEN, 4.2),
}
