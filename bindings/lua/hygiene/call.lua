-- The use of a macro that a Lua function is transforming.

local C = require("hygiene.c")
local data = require("hygiene.data")
local flat = require("hygiene.flat")
local reflect = require("hygiene.reflect")
local repeating_depths = require("hygiene.ellipses")
local session = require("hygiene.session")
local syntax = require("hygiene.syntax")

if jit then jit.off(true, true) end -- see session.lua

local build, c_string, wrap = syntax.build, session.c_string, flat.wrap

local Call = {}
local call_metatable = {type = "call", __index = Call}

local function use_call(self, action)
    return session.use(self, "call", action)
end

local function or_form(self, value)
    if value == nil then
        return self.form
    end
    return value
end

-- Where the user's text has this use or the one that led to it, and its template.
function Call:origin()
    return use_call(self, flat.origin)
end

-- Whether `subject`, or the form, matches a syntax-case pattern. A match binds the pattern's
-- variables for fill(), beside those of earlier matches.
function Call:match(pattern, subject, literals)
    local matches = use_call(self, function(owner, context, call)
        return C.hy_match(context, call, build(owner, or_form(self, subject), call),
                          c_string(pattern), c_string(literals or ""))
    end)
    self.matched[#self.matched + 1] = matches and pattern or nil
    return matches
end

local function depths_for(self, template, variables)
    if next(variables) == nil or not c_string(template):find("...", 1, true) then
        return {}
    end
    return use_call(self, function(owner)
        local function parse(text)
            return flat.to_native(owner, syntax.read(owner, text, "<template>"))
        end
        local matched = {}
        for i, pattern in ipairs(self.matched) do
            matched[i] = parse(pattern)
        end
        return repeating_depths(parse(template), matched, variables)
    end)
end

-- Fill a template from what match() has bound, and from a table of further pattern variables. A
-- list serves an ellipsis that has no matched variable to repeat.
function Call:fill(template, variables)
    session.handle_of(self, "call")
    local depths = depths_for(self, template, data.need(variables or {}, "table"))
    for name, value in pairs(variables or {}) do
        for depth = depths[name] or 0, 0, -1 do
            if self:match(("("):rep(depth) .. c_string(name) .. (" ...)"):rep(depth), value) then
                break
            end
        end
    end
    return use_call(self, function(owner, context, call)
        return wrap(owner, C.hy_fill(context, call, c_string(template)))
    end)
end

local function remarker(remark)
    return function(self, value)
        return use_call(self, function(owner, context, call)
            return wrap(owner, remark(context, call, build(owner, value)))
        end)
    end
end

-- Syntax with each name meaning what it does where the macro was defined.
Call.rename = remarker(C.hy_rename)
-- Syntax with each name as if the macro's user had written it: this breaks hygiene.
Call.inject = remarker(C.hy_inject)

-- free-identifier=?: whether two identifiers refer to one binding.
function Call:same_binding(a, b)
    return use_call(self, function(owner, context, call)
        return C.hy_same_binding(context, call, build(owner, a, call), build(owner, b, call))
    end)
end

-- What an identifier means where the macro is used. A string is taken for a symbol.
function Call:lookup(name, space, key)
    return use_call(self, function(owner, _, call)
        return reflect.look_up(owner, call, call, name, space, key)
    end)
end

-- Raise a syntax error at `culprit`, or at the form.
function Call:error(message, culprit)
    use_call(self, function(owner, context, call)
        C.hy_fail(context, build(owner, or_form(self, culprit), call), c_string(message))
        owner:fail()
    end)
end

-- The module is the hy_macro_fn.
return session.callback("hy_macro_fn", nil, true, function(owner, _, call, form, key)
    local has_ended = false
    local function handle(user)
        if has_ended then
            session.misuse("the macro call has ended")
        end
        return user and call or owner
    end
    local use = setmetatable({handle = handle, form = wrap(owner, form), matched = {}},
                             call_metatable)
    return owner:noting_place(form, "in this use of a macro", function()
        local succeeded, result = pcall(owner:object(key), use)
        has_ended = true
        if not succeeded then
            error(result, 0)
        end
        -- False too, so that `call:match(...) and call:fill(...)` cannot expand into #f by mistake.
        return result and build(owner, result, call) or nil
    end)
end)
