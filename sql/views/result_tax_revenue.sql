SELECT x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.tax, sum(x.revenue) AS revenue, r.money_unit AS unit
FROM interface_lceim_tax_revenue AS x
JOIN common_mode AS m ON m.mode = x.mode
JOIN common_run AS r ON r.policy = x.policy AND r.scenario = x.scenario AND r.region = x.region
GROUP BY x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.tax, r.money_unit
