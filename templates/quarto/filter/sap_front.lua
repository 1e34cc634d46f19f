-- The variables that the templates print: title block, contents and the mode's notice.

local job = require("sap_job")
local sections = require("sap_sections")
local text = require("sap_text")

local front = {}

local WORD_STYLES = {
  { "title", "Title" }, { "subtitle", "Subtitle" }, { "byline", "Author" }, { "date", "Date" },
}

local function plain(words)
  return words ~= "" and pandoc.Inlines({ text.plain(words) }) or nil
end

local function inlines(value)
  local kind = pandoc.utils.type(value)
  if kind == "Blocks" then return pandoc.utils.blocks_to_inlines(value) end
  return kind == "Inlines" and value or value and plain(pandoc.utils.stringify(value))
end

local function name_of(author)
  if pandoc.utils.type(author) ~= "table" then return pandoc.utils.stringify(author) end
  local name = author.name or author
  if pandoc.utils.type(name) ~= "table" then return pandoc.utils.stringify(name) end
  local parts = name.literal and { name.literal } or { name.given or "", name.family or "" }
  return table.concat(pandoc.List(parts):map(pandoc.utils.stringify), " ")
end

local function byline(authors)
  if not authors then return "" end
  local list = pandoc.utils.type(authors) == "List" and authors or pandoc.List({ authors })
  return table.concat(list:map(name_of), ", ")
end

local function word_title_block(meta)
  local blocks = pandoc.Blocks({})
  for _, part in ipairs(WORD_STYLES) do
    local words = meta["sap-" .. part[1]]
    if words then blocks:insert(pandoc.Div(pandoc.Para(words), { ["custom-style"] = part[2] })) end
  end
  return blocks
end

-- Only Word knows its page numbers, so its list has none, and is there only if asked for.
local function contents(doc)
  local asked = job.document.contents
  if asked == false or (job.format == "docx" and asked ~= true) then return nil end
  local entries = sections.contents(doc)
  if #entries < 2 then return nil end
  if job.format == "docx" then
    entries:insert(1, pandoc.Div(pandoc.Para("Contents"), { ["custom-style"] = "TOC Heading" }))
  end
  return entries
end

function front.fill(doc)
  local meta = doc.meta
  meta["sap-title"] = inlines(meta.title) or plain(job.report.title)
  meta["sap-subtitle"] = inlines(meta.subtitle) or plain(job.report.subtitle)
  meta["sap-byline"] = plain(byline(meta.author or meta.authors))
  meta["sap-date"] = plain(job.document.date) or inlines(meta.date)
  if job.format == "docx" then meta["sap-title-block"] = word_title_block(meta) end
  meta["sap-running-title"] = plain((job.report.title:gsub("\n", " "))) or meta["sap-title"]
  meta["sap-notice"] = plain(job.report.notice)
  meta["sap-stamp"] = plain(job.report.stamp)
  meta["sap-look"] = pandoc.Inlines({ job.raw_inline(job.report.look[job.format] or "") })
  meta["sap-contents"] = contents(doc)
  meta.pagetitle = meta.title and pandoc.Inlines(pandoc.utils.stringify(meta.title))
    or meta["sap-running-title"] or "Report"
  meta.title = meta["sap-title"]
  return doc
end

return front
