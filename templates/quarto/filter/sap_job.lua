-- What is being rendered, and how problems with it are reported.

local job = {
  format = FORMAT:match("^html") or FORMAT,
  profiles = pandoc.List(),
  -- What a reference can point at, by id: {label, number, linked}, or a section's {title, linked}.
  -- In Word there is a `bookmark` around the label and a `number_bookmark` around the number.
  targets = {},
  -- The ids inside content that this mode or format hides.
  hidden = {},
}

local problems = pandoc.List()
local reported = {}

function job.read(path)
  local file = io.open(path, "rb")
  if not file then return nil end
  local content = file:read("a")
  file:close()
  return content
end

local function write(name, content, how)
  local file = io.open(job.folder .. "/" .. name, how)
  file:write(content)
  file:close()
end

local function say(level, where, message)
  local line = where and (where .. ": " .. message) or message
  if reported[line] then return end
  reported[line] = true
  write("messages.jsonl", pandoc.json.encode({ level = level, text = line }) .. "\n", "ab")
  io.stderr:write(level:upper() .. ": " .. line .. "\n")
end

-- Quarto redefines error() as a logger that lets the render go on.
function job.abort(message)
  say("error", job.document and job.document.name, message)
  os.exit(1)
end

-- The nth line of the source on which `needle` is not just the start of a longer name.
local function locate(needle, nth)
  if not needle then return job.document.name end
  local pattern = needle:gsub("%p", "%%%0") .. (needle:match("[%w_]$") and "[^%w_-]" or "")
  local left = nth or 1
  for _, line in ipairs(job.document.lines) do
    if (line.text .. " "):find(pattern) then
      left = left - 1
      if left == 0 then return line.where end
    end
  end
  return job.document.name
end

function job.fail(message, needle, nth)
  problems:insert(message)
  say("error", locate(needle, nth), message)
end

function job.warn(message, needle)
  say("warning", locate(needle), message)
end

function job.stop_if_failed()
  if #problems > 0 then os.exit(1) end
end

local function distance(a, b)
  local above = {}
  for j = 0, #b do above[j] = j end
  for i = 1, #a do
    local row = { [0] = i }
    for j = 1, #b do
      local change = a:byte(i) == b:byte(j) and 0 or 1
      row[j] = math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + change)
    end
    above = row
  end
  return above[#b]
end

-- A sentence that offers the key of `choices` that is nearest to `word`.
function job.suggest(word, choices)
  local nearest, least = nil, math.huge
  for choice in pairs(choices) do
    local edits = distance(word:lower(), choice:lower())
    if edits < least or (edits == least and choice < nearest) then
      nearest, least = choice, edits
    end
  end
  if not nearest then return "There are none to choose from." end
  return (least <= #word / 2 and "Did you mean '%s'?" or "The nearest is '%s'."):format(nearest)
end

local function find_document(index)
  if not quarto then return select(2, next(index.documents)) end
  local path = pandoc.path.make_relative(quarto.doc.input_file, quarto.project.directory)
  return index.documents[(path:gsub("\\", "/"))]
end

local function is_mode(name)
  return job.modes:includes(name)
end

function job.start()
  local written = job.read(job.folder .. "/index.json")
  local index = written and pandoc.json.decode(written, false) or { documents = {}, modes = {} }
  for name in (os.getenv("QUARTO_PROFILE") or ""):gmatch("[^, ]+") do job.profiles:insert(name) end
  job.modes = pandoc.List(index.modes)
  job.document = find_document(index)
  if not job.document or (job.profiles:find_if(is_mode) or "shell") ~= index.mode then
    job.abort("_sap/ was not prepared for this document and mode. Keep `pre-render: sapreport "
      .. "prerender` in _quarto.yml, and run one render at a time.")
  end
  if not pandoc.List({ "html", "docx", "typst" }):includes(job.format) then
    job.abort("Cannot write " .. FORMAT .. ". Choose html, docx or, for PDF, typst.")
  end
  job.report = pandoc.json.decode(job.read_bundled("report.json"), false)
  -- A report on simulated data is in that mode, even under the final profile.
  job.profiles = job.profiles:filter(function(name) return not is_mode(name) end)
  job.profiles:insert(job.report.mode)
  if job.report.simulated then job.profiles:insert("simulated") end
  job.displays = {}
  for _, display in ipairs(job.report.displays) do job.displays[display.id] = display end
  -- A project names one reference document, but each plan has its own page header. Pandoc
  -- opens the file only after the filters have run.
  if job.format == "docx" then
    write("reference.docx", job.read_bundled("reference.docx"), "wb")
  end
end

function job.read_bundled(name)
  return job.read(job.folder .. "/" .. job.document.bundle .. "/" .. name)
end

local QUARTO_PREFIXES = " eq lst thm lem cor prp cnj def exm exr sol rem alg nte tip wrn imp cau "

-- Whether an id is of a kind that Quarto numbers itself: equation, listing, theorem or callout.
function job.is_quartos(id)
  local prefix = quarto and id:match("^(%a+)%-")
  return prefix and QUARTO_PREFIXES:find(" " .. prefix:lower() .. " ")
end

local RAW = { html = "html", docx = "openxml", typst = "typst" }

function job.raw(code) return pandoc.RawBlock(RAW[job.format], code) end

function job.raw_inline(code) return pandoc.RawInline(RAW[job.format], code) end

return job
