-- Fills the `.sap` placeholders. A display is only marked here; sap_pages sets it.

local job = require("sap_job")
local text = require("sap_text")

local placing = {}

local times_placed = {}

local function marker(display)
  job.targets[display.id].linked = true
  return pandoc.Div({}, { class = "sap-display", display = display.id })
end

local function placeholders()
  local names = { ["sap-displays"] = true }
  for id in pairs(job.displays) do names[id] = true end
  for name in pairs(job.report.passages) do names["sap-" .. name] = true end
  return names
end

local function check_name(id)
  if placeholders()[id] then return true end
  if id == "" then
    job.fail("A .sap block needs an id, as in `::: {#tbl-baseline .sap}`.", ": {.sap")
  else
    local kind = id:match("^sap%-") and "passage" or "display"
    local hint = job.suggest(id, placeholders())
    job.fail(("The plan has no %s '%s'. %s"):format(kind, id, hint), "#" .. id)
  end
  return false
end

local function check(div)
  local id = div.identifier
  if not div.classes:includes("sap") then
    if placeholders()[id] then
      job.fail(("'%s' belongs to the plan. Place it with `::: {#%s .sap}`.")
        :format(id, id), "#" .. id)
    end
  elseif check_name(id) then
    times_placed[id] = (times_placed[id] or 0) + 1
    if times_placed[id] > 1 then
      job.fail(("'%s' is placed twice. Refer to it instead."):format(id), "#" .. id, 2)
    elseif #div.content > 0 then
      job.fail(("The block for '%s' must be empty. Close it with `:::` on the next line.")
        :format(id), "#" .. id)
    end
  end
end

local function mark_page_break(paragraph)
  local only = #paragraph.content == 1 and paragraph.content[1]
  if only and only.t == "Code" then return nil end
  -- Quarto has already made a Span of the shortcode.
  local source = only and only.t == "Span" and only.attributes["data-raw"]
    or pandoc.utils.stringify(paragraph)
  if source:match("^{{<%s+pagebreak%s+>}}$") then return pandoc.Div({}, { class = "sap-break" }) end
end

local function check_word(word)
  if not quarto and word.text:find("{{<", 1, true) then
    job.fail("Put a blank line before and after `{{< pagebreak >}}`.", "{{<")
  elseif word.text:match("^:::") then
    job.fail("A `:::` line was read as text. Put a blank line before each block, and close it "
      .. "once.", ":::")
  end
end

-- A display that the author hid is not the rest's to show.
local function is_spoken_for(display)
  return times_placed[display.id] or job.hidden[display.id]
end

local function the_rest()
  local blocks = pandoc.Blocks({})
  for _, display in ipairs(job.report.displays) do
    if not is_spoken_for(display) then blocks:insert(marker(display)) end
  end
  return blocks
end

local function passage(name, level)
  local blocks = pandoc.Blocks({})
  for _, block in ipairs(job.report.passages[name] or {}) do
    local words, last = { text.plain(block.text) }, blocks[#blocks]
    if block.kind == "heading" then
      blocks:insert(pandoc.Header(math.min(level + 1, 6), words))
    elseif block.kind == "paragraph" then
      blocks:insert(pandoc.Para(words))
    elseif last and last.t == "BulletList" then
      last.content:insert({ pandoc.Plain(words) })
    else
      blocks:insert(pandoc.BulletList({ { pandoc.Plain(words) } }))
    end
  end
  return blocks
end

local function fill_blocks(doc)
  local level = 0
  local function fill(div)
    if not div.classes:includes("sap") then return nil end
    local id, heading = div.identifier, div.attributes.heading
    local name = id:gsub("^sap%-", "")
    local blocks = job.displays[id] and pandoc.Blocks({ marker(job.displays[id]) })
      or id == "sap-displays" and the_rest()
      or passage(name, heading and 1 or level)
    if heading and #blocks > 0 then
      local classes = div.classes:filter(function(class) return class ~= "sap" end)
      blocks:insert(1, pandoc.Header(1, { text.plain(heading) }, pandoc.Attr("", classes)))
      level = 1
    end
    return blocks, false
  end
  return doc:walk({ traverse = "topdown", Div = fill, Header = function(h) level = h.level end })
end

local function fill_value(span)
  if not span.classes:includes("sap") then return nil end
  local name = pandoc.utils.stringify(span)
  local value = job.report.values[name]
  if value then return text.plain(value) end
  local hint = job.suggest(name, job.report.values)
  job.fail(("The plan has no value '%s'. %s"):format(name, hint), name)
end

-- `name`{.sap} is an easy slip for [`name`]{.sap}, and would print the name.
local function fill_code(code)
  return fill_value(pandoc.Span(code.text, code.attr))
end

local function see_to_unplaced(doc)
  if times_placed["sap-displays"] or job.hidden["sap-displays"] then return end
  for _, display in ipairs(job.report.displays) do
    if display.always_placed and not is_spoken_for(display) then
      doc.blocks:insert(pandoc.Div({}, { id = display.id, class = "sap", heading = display.title }))
    elseif not is_spoken_for(display) then
      job.warn(("%s is in the plan but not in the report. Place it with `::: {#%s .sap}`, or place "
        .. "all the rest with `::: {#sap-displays .sap}`."):format(display.label, display.id))
    end
  end
end

function placing.place(doc)
  for id, display in pairs(job.displays) do
    job.targets[id] = {
      label = display.label, number = display.number,
      bookmark = display.bookmark, number_bookmark = display.number_bookmark,
    }
  end
  for id, element in pairs(job.hidden) do
    if element.classes:includes("sap") then check_name(id) end
  end
  doc = doc:walk({ Para = mark_page_break, Plain = mark_page_break })
  doc:walk({ Div = check, Str = check_word })
  see_to_unplaced(doc)
  return fill_blocks(doc:walk({ Span = fill_value, Code = fill_code }))
end

return placing
