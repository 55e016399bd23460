-- Why does a private buyer of a medium car in 2030 choose as they do? Costs are a year.
SELECT x.technology, x.capital_cost, x.fixed_cost, x.fuel_cost, x.annual_cost, x.current_preference, x.probability
FROM interface_vsm_choice AS x
JOIN common_technology AS t ON t.technology = x.technology
WHERE x.policy = 'none' AND x.scenario = 'reference' AND x.region = 'uk'
  AND x.year = 2030 AND t.vehicle_class = 'car_medium' AND x.buyer = 'private'
ORDER BY x.probability DESC, x.technology;
