-- The author's own tables and figures. They are captioned as the plan's are, and one with a
-- `tbl-` or `fig-` id takes the next number after the plan's, so that no number is used twice.

local job = require("sap_job")
local fields = require("sap_fields")
local text = require("sap_text")

local floats = {}

local KINDS = { tbl = "Table", fig = "Figure" }
local last_number = {}

local function kind_of(id)
  return KINDS[id:match("^(%a+)%-")]
end

local function next_number(kind)
  if not last_number[kind] then
    last_number[kind] = 0
    for _, display in ipairs(job.report.displays) do
      local number = display.label:match("^" .. kind .. " (%d+)%a?$")
      last_number[kind] = math.max(last_number[kind], tonumber(number or 0))
    end
  end
  last_number[kind] = last_number[kind] + 1
  return tostring(last_number[kind])
end

local function numbered(id, title)
  local kind = kind_of(id)
  if not kind then return title end
  if job.targets[id] then
    job.fail(("The id '%s' is already taken. Choose another."):format(id), "#" .. id)
  end
  local number = next_number(kind)
  local target = { label = kind .. " " .. number, number = number, linked = true }
  job.targets[id] = target
  local label = pandoc.Inlines({ text.plain(target.label) })
  if job.format == "docx" then
    local counted = fields.field(("SEQ %s \\* ARABIC \\r %s"):format(kind, number), number)
    counted, target.number_bookmark = fields.bookmarked(counted)
    label, target.bookmark = fields.bookmarked(pandoc.Inlines(kind .. " ") .. counted)
  end
  return label .. { text.plain("."), pandoc.Space() } .. title
end

-- The id sits on a Span, because Quarto would make a float of its own from a Div that had it.
local function caption(id, title)
  local words = numbered(id, title)
  if #words == 0 then return pandoc.Blocks({}) end
  local line = pandoc.Para({ pandoc.Span(words, { id = id }) })
  if job.format == "typst" then
    return pandoc.Blocks({ job.raw("#sap-caption["), line, job.raw("]") })
  end
  local style = { class = "sap-caption" }
  if job.format == "docx" then style = { ["custom-style"] = "Table Caption" } end
  return pandoc.Blocks({ pandoc.Div(line, style) })
end

local function from_figure(figure)
  local content = figure.content:walk({
    -- Quarto would caption a lone image again.
    Plain = function(line) return pandoc.Para(line.content .. { pandoc.Str("") }) end,
  })
  return caption(figure.identifier, pandoc.utils.blocks_to_inlines(figure.caption.long)) .. content
end

local function ruled(tbl)
  if job.format == "typst" then
    tbl.classes:insert("typst:no-figure")
    return { job.raw("#sap-own-table["), tbl, job.raw("]") }
  elseif job.format == "docx" then
    return { tbl, job.raw('<w:p><w:pPr><w:pStyle w:val="TableEnd"/></w:pPr></w:p>') }
  end
  return { tbl }
end

local function from_table(tbl)
  local id, title = tbl.identifier, pandoc.utils.blocks_to_inlines(tbl.caption.long)
  -- Quarto's reader leaves the id at the end of the caption.
  local last = title[#title]
  local written = last and last.t == "Str" and last.text:match("^{#(.+)}$")
  if written then
    id = written
    title:remove()
  elseif pandoc.utils.stringify(title):find("{#tbl%-") then
    job.fail("A table's caption takes an id and no other attribute, as in `{#tbl-own}`.", "{#tbl-")
  end
  tbl.identifier, tbl.caption = "", pandoc.Caption()
  return caption(id, title) .. ruled(tbl)
end

local function refuse_part(element)
  if kind_of(element.identifier) then
    job.fail(("'%s' is inside another table or figure. Give it a block of its own.")
      :format(element.identifier), element.identifier)
  end
end

local caption_all

local function from_div(div)
  local id, written = div.identifier, div.attributes["tbl-cap"] or div.attributes["fig-cap"]
  if not kind_of(id) or job.displays[id] then return nil end
  local last, title = div.content[#div.content], pandoc.Inlines({})
  if written then
    title = pandoc.utils.blocks_to_inlines(pandoc.read(written).blocks)
  elseif #div.content > 1 and last.t == "Para" then
    title = div.content:remove().content
  elseif not last then
    job.fail(("'%s' is empty. To place a display of the plan, add the class .sap. %s")
      :format(id, job.suggest(id, job.displays)), "#" .. id)
  end
  div.content:walk({ Figure = refuse_part, Table = refuse_part, Div = refuse_part })
  return caption(id, title) .. caption_all(div.content, true)
end

local function check_image(image)
  local path = image.src:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  if path:match("^data:") or (quarto and (path:find("://") or path:find("{{<"))) then return nil end
  if path:find("://") or not (job.read(path) and pandoc.path.is_relative(path)) then
    job.fail(("Cannot find the image '%s'. Give the path of a file, relative to the report.")
      :format(path), image.src)
  end
  image.src = path
  return image
end

function caption_all(content, inside)
  local function once(convert)
    return function(element)
      local blocks = convert(element)
      if not blocks then return nil end
      if inside then return blocks, false end
      local float = pandoc.Div(blocks, { class = "sap-float" })
      return job.format == "typst" and { job.raw("#v(16pt, weak: true)"), float } or float, false
    end
  end
  return content:walk({
    traverse = "topdown",
    Figure = once(from_figure), Table = once(from_table), Div = once(from_div),
  })
end

function floats.caption(doc)
  return caption_all(doc:walk({ Image = check_image }))
end

return floats
