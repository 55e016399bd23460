SELECT x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.category,
       sum(x.direct_cost + x.indirect_cost) AS cost, r.money_unit AS unit
FROM interface_lceim_external_cost AS x
JOIN common_mode AS m ON m.mode = x.mode
JOIN common_run AS r ON r.policy = x.policy AND r.scenario = x.scenario AND r.region = x.region
GROUP BY x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.category, r.money_unit
