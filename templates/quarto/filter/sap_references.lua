-- Cross-references, and citations of the bibliography.

local job = require("sap_job")
local fields = require("sap_fields")
local text = require("sap_text")

local references = {}

local function target_of(id)
  local lower = id:gsub("^%u", string.lower)
  if job.targets[id] then return job.targets[id], id end
  return job.targets[lower], lower
end

local function quarto_resolves(id)
  return job.is_quartos(id) and pandoc.List(job.document.lines):find_if(function(line)
    return line.text:find("#" .. id, 1, true) or line.text:find("label: " .. id, 1, true)
  end) ~= nil
end

local function plain(label)
  return pandoc.Inlines({ text.plain((label:gsub(" ", "\u{a0}"))) })
end

-- A section has a bookmark around its number, but the word before that is not in its heading.
local function word_field(target, words, number_only)
  if target.bookmark and not number_only then return fields.reference(target.bookmark, words) end
  local before = number_only and "" or target.label:sub(1, -#target.number - 1)
  return plain(before) .. fields.reference(target.number_bookmark, plain(target.number))
end

local function link(target, id, words, number_only)
  if target.linked and job.format == "docx" and target.number_bookmark then
    return word_field(target, words, number_only)
  end
  if target.linked then return text.link(words, id, "sap-reference") end
  job.warn(("@%s refers to a display that this report does not show."):format(id), "@" .. id)
  return words
end

local function cross_reference(citation)
  local target, id = target_of(citation.id)
  local number_only = citation.mode == "SuppressAuthor"
  local label = number_only and target.number or target.label
  local words = label and plain(label) or target.title
  local before = citation.prefix:clone()
  if #before > 0 then before:insert(pandoc.Space()) end
  return before .. link(target, id, words, number_only) .. citation.suffix
end

local function complain(id, works)
  if job.hidden[id] then
    job.fail(("@%s refers to content that is hidden here. Put the reference under the same "
      .. "condition."):format(id), "@" .. id)
    return
  end
  local known = {}
  for name in pairs(job.targets) do known[name] = true end
  for name in pairs(works) do known[name] = true end
  job.fail(("@%s refers to nothing. %s For a plain @, write \\@.")
    :format(id, job.suggest(id, known)), "@" .. id)
end

local function bibliography(doc)
  if not (doc.meta.bibliography or doc.meta.references) then return {} end
  local everything = doc:clone()
  everything.meta.nocite = pandoc.read("@*").blocks[1].content
  local works = {}
  for _, work in ipairs(pandoc.utils.references(everything)) do works[work.id] = true end
  return works
end

-- Citations are formatted here, so that the list of references is in place when pages are turned.
local function cite_works(doc)
  if doc.meta["link-citations"] == nil then doc.meta["link-citations"] = true end
  doc = pandoc.utils.citeproc(doc)
  for _, key in ipairs({ "bibliography", "references", "csl", "nocite" }) do doc.meta[key] = nil end
  return doc:walk({ Cite = function(cite) return cite.content end })
end

function references.resolve(doc)
  local works, for_quarto = bibliography(doc), pandoc.List()
  -- Quarto's own references are held back, or citeproc would look for them among the works.
  local function one(citation)
    if target_of(citation.id) then return cross_reference(citation) end
    local cite = pandoc.Cite("@" .. citation.id, { citation })
    if works[citation.id] then return { cite } end
    if not quarto_resolves(citation.id) then complain(citation.id, works) end
    for_quarto:insert(cite)
    return { pandoc.Span({}, { ["sap-held"] = tostring(#for_quarto) }) }
  end
  local function is_no_work(citation) return not works[citation.id] and citation.id ~= "*" end
  local function resolve(cite)
    if not cite.citations:find_if(is_no_work) then return nil end
    local inlines = pandoc.Inlines({})
    for index, citation in ipairs(cite.citations) do
      if index > 1 then inlines:extend(pandoc.Inlines(", ")) end
      inlines:extend(one(citation))
    end
    return inlines
  end
  doc = doc:walk({ Cite = resolve })
  if next(works) then doc = cite_works(doc) end
  return doc:walk({
    Span = function(span) return for_quarto[tonumber(span.attributes["sap-held"] or 0)] end,
  })
end

return references
