SELECT x.policy, x.scenario, x.region, y.year, x.input, x.item, x.value, x.scenario_value
FROM interface_effective_input AS x
JOIN interface_tdm_driver AS y
  ON y.policy = x.policy AND y.scenario = x.scenario AND y.region = x.region
 AND y.year BETWEEN x.first_year AND x.last_year
