SELECT x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.indicator, sum(x.value) AS value, i.unit
FROM interface_lceim_impact AS x
JOIN common_mode AS m ON m.mode = x.mode
JOIN common_indicator AS i ON i.indicator = x.indicator
GROUP BY x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.indicator, i.unit
