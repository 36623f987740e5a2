-- A stored SVG as Typst: in the site's fonts, and at one scale for the whole book.

local POINTS = 0.54 -- to a pixel, so that the widest of the painter's pictures fills the line
local WIDEST = 840
local TALL = 540 -- pixels; a taller drawing shrinks a little, or it would leave a wide gap above it

local function in_book_fonts(svg)
  if not svg:find("vcss2-svg", 1, true) then -- matplotlib's
    return (svg:gsub("'DejaVu Sans'", "'Source Sans 3'"))
  end
  svg = svg:gsub("<style>.-</style>", "")
  svg = svg:gsub("font%-family='(.-)'", function(fonts)
    local font = fonts:find("sans%-serif") and "Source Sans 3" or "New Computer Modern"
    return ([[font-family='"%s"']]):format(font)
  end)
  -- Source Sans is narrower than the painter allows for, which leaves room for larger words.
  return (svg:gsub("(<text[^>]*font%-size=')(1[234])'", function(start, size)
    return ("%s%.1f'"):format(start, 1.1 * size)
  end))
end

-- A stepper's strip, cut before each row of frames, so that it can go on over the page.
local function rows_of_frames(svg)
  local head, body = svg:match("^(<svg.->).-(<g class='row'.*)</svg>")
  local width, height = head:match("viewBox='0 0 (%d+) (%d+)'")
  local cuts, rows = {}, {}
  local row = "()<g class='row' data%-top='(%d+)'>%s*<g data%-tile='(.-)'"
  for at, top, record in body:gmatch(row) do
    local follows_title = #cuts > 0 and cuts[#cuts].is_title
    if record:find("heading") and not follows_title then
      table.insert(cuts, { at = at, top = top, is_title = record:find("^%[%d+,0,") })
    elseif follows_title then
      cuts[#cuts].is_title = record:find("^%[%d+,0,")
    end
  end
  for i, cut in ipairs(cuts) do
    local stop = cuts[i + 1] or { at = #body + 1, top = height }
    local high = stop.top - cut.top
    local start = head:gsub("height='%d+'", ("height='%d'"):format(high))
    start = start:gsub("viewBox='.-'", ("viewBox='0 %d %d %d'"):format(cut.top, width, high))
    rows[i] = start .. body:sub(cut.at, stop.at - 1) .. "</svg>"
  end
  return rows
end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", " ") .. '"'
end

return function(path)
  local file = assert(io.open(path))
  local svg = in_book_fonts(file:read("a"))
  file:close()
  local width, unit = svg:match("<svg.- width=['\"]([%d.]+)(%a*)")
  local points = POINTS * math.min(WIDEST, width * (unit == "pt" and 1.45 or 1))
  local calls = {}
  for i, row in ipairs(svg:find("<title>Frames.", 1, true) and rows_of_frames(svg) or { svg }) do
    local is_tall = unit == "" and row:match("height='(%d+)'") + 0 > TALL and not row:find("<a ")
    calls[i] = ("#picture(%s, %.1fpt)"):format(quoted(row), points * (is_tall and 0.82 or 1))
  end
  return pandoc.RawBlock("typst", table.concat(calls, "\n"))
end
