-- Word's fields and bookmarks, by which numbers and cross-references stay live.

local job = require("sap_job")

local fields = {}

-- Pandoc's bookmark ids are far below these, and those of the plan's displays are above.
local last_id = 900000000

local function step(name)
  return ('<w:r><w:fldChar w:fldCharType="%s"/></w:r>'):format(name)
end

function fields.field(code, shown)
  local instruction = ('<w:r><w:instrText xml:space="preserve"> %s </w:instrText></w:r>'):format(code)
  local opening = job.raw_inline(step("begin") .. instruction .. step("separate"))
  return pandoc.Inlines({ opening }) .. pandoc.Inlines(shown) .. { job.raw_inline(step("end")) }
end

-- The words in a new bookmark, and its name.
function fields.bookmarked(words)
  last_id = last_id + 1
  local name = "_Ref" .. last_id
  local start = job.raw_inline(('<w:bookmarkStart w:id="%d" w:name="%s"/>'):format(last_id, name))
  local finish = job.raw_inline(('<w:bookmarkEnd w:id="%d"/>'):format(last_id))
  return pandoc.Inlines({ start }) .. pandoc.Inlines(words) .. { finish }, name
end

function fields.reference(bookmark, shown)
  return fields.field(("REF %s \\h \\* MERGEFORMAT"):format(bookmark), shown)
end

return fields
