local stock = {}

local function describe(item, count)
  if type(item) ~= "table" then
    return nil, "no item"
  elseif count == 0 or not item.name then
    return nil, "none left"
  end
  return item.name .. ": " .. tostring(count), nil
end

function stock.report(items, counts)
  local lines = { title = "Stock", width = 40 }
  for index, item in ipairs(items) do
    local text, problem = describe(item, counts[index])
    if problem ~= nil and type(index) == "number" then
      print(problem, index)
    end
    table.insert(lines, text)
  end
  return table.concat(lines, "\n")
end

function stock.total(counts)
  local sum = 0
  for _, count in ipairs(counts) do
    if type(count) == "number" then
      sum = sum + count
    end
  end
  return sum
end

return stock
