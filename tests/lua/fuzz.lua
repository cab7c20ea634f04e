-- What tests/fuzz/lua.c does with each input.

local hygiene = require("hygiene")

-- Only the library's own failures are allowed, which are tables.
local function attempt(action, ...)
    local succeeded, result = pcall(action, ...)
    assert(succeeded or hygiene.type(result) == "error", result)
    return succeeded and result
end

return function(text)
    local context = hygiene.context({work = 300000, memory = 64 << 20, warner = tostring})
    local env = context:environment()
    env:define_macro("when", function(call)
        return call:match("(_ test e ...)") and call:fill("(if test (begin e ... more ...))",
                                                          {more = {call.form:unwrap()[2]}})
    end)
    env:define_procedure("reverse", function(...) return {...} end)

    local forms = attempt(context.read, context, text)
    for _, form in ipairs(forms or {}) do
        local value = attempt(form.to_data, form)
        local copy = attempt(context.syntax, context, value)
        local before, after = attempt(tostring, form), copy and attempt(tostring, copy)
        -- Labels may be numbered otherwise, and a symbol in Lua is no more than its name.
        local may_differ = not (before and after) or before:find("#%d+=") or before:find("#{")
        assert(may_differ or before == after, before)
    end
    for _, node in ipairs(forms and attempt(env.expand, env, forms) or {}) do
        attempt(node.to_data, node)
    end
    attempt(context.check, context, text)

    context:set_limits({memory = 0})
    assert(context:expand("1")[1].value == 1)
    context:close()
end
