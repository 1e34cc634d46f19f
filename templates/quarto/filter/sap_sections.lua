-- Numbers the headings, and lists them with the displays as the contents.

local job = require("sap_job")
local fields = require("sap_fields")
local text = require("sap_text")

local sections = {}

-- In a callout, tabset or theorem, Quarto takes a heading as the title of the box.
local function skip_boxes(div)
  local boxed = div.classes:find_if(function(class)
    return class:match("^callout") or class == "panel-tabset" or class == "proof"
  end)
  if boxed or job.is_quartos(div.identifier) then return div, false end
end

local function each_heading(content, visit, visit_div)
  return content:walk({ traverse = "topdown", Header = visit, Div = visit_div or skip_boxes })
end

local function top_level(doc)
  local top = 6
  each_heading(doc.blocks, function(heading) top = math.min(top, heading.level) end)
  return top
end

local function count(counters, depth)
  for level = 1, depth do counters[level] = counters[level] or 0 end
  for level = #counters, depth + 1, -1 do counters[level] = nil end
  counters[depth] = counters[depth] + 1
  return table.concat(counters, ".")
end

function sections.number(doc)
  local top, counters, unnamed = top_level(doc), {}, 0
  doc.blocks = each_heading(doc.blocks, function(heading)
    if heading.identifier == "" then
      unnamed = unnamed + 1
      heading.identifier = "sap-heading-" .. unnamed
    end
    local target = { title = heading.content:clone(), linked = true }
    if not heading.classes:includes("unnumbered") then
      -- The class keeps Quarto from numbering the heading again.
      heading.classes:insert("unnumbered")
      if job.document.numbered then
        local number = count(counters, heading.level - top + 1)
        target = { label = "Section " .. number, number = number, linked = true }
        local shown = pandoc.Inlines(number)
        if job.format == "docx" and heading.identifier:match("^sec%-") then
          shown, target.number_bookmark = fields.bookmarked(shown)
        end
        heading.content = shown .. { pandoc.Str("\u{2002}") } .. heading.content
      end
    end
    if heading.identifier:match("^sec%-") then job.targets[heading.identifier] = target end
    return heading
  end)
  return doc
end

local function without_links(inlines)
  return inlines:walk({
    Note = function() return {} end,
    Link = function(link) return link.content end,
    RawInline = function(raw) return raw.text:match("^<w:bookmark") and {} or nil end,
  })
end

local function entry(id, depth, words, is_display)
  if job.format == "typst" then
    local opening = ("#sap-entry(%s, %d, %s)["):format(text.typst_string(id), depth, is_display)
    return pandoc.Plain({ job.raw_inline(opening), pandoc.Span(words), job.raw_inline("]") })
  end
  local class = ("sap-depth-%d sap-to-%s"):format(depth, is_display and "display" or "section")
  local link = text.link(words, id, class)
  if job.format == "html" then return pandoc.Plain(link) end
  return pandoc.Div(pandoc.Para(link), { ["custom-style"] = "toc " .. depth })
end

-- Two levels of headings, with each display under the heading that it follows.
function sections.contents(doc)
  local top, depth, entries = top_level(doc), 0, pandoc.Blocks({})
  local function add_heading(heading)
    if heading.level > top + 1 or heading.classes:includes("unlisted") then return end
    depth = heading.level - top + 1
    entries:insert(entry(heading.identifier, depth, without_links(heading.content), false))
  end
  local function add_display(div)
    local display = div.classes:includes("sap-display") and job.displays[div.attributes.display]
    if not display then return skip_boxes(div) end
    local words = pandoc.Inlines({ text.plain(display.label .. ". " .. display.title) })
    entries:insert(entry(display.id, depth + 1, words, true))
  end
  each_heading(doc.blocks, add_heading, add_display)
  return entries
end

return sections
