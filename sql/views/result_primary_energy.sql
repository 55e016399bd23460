SELECT x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.primary_source,
       sum(x.primary_mj) / 1e9 AS primary_energy_pj
FROM interface_lceim_primary_energy AS x
JOIN common_mode AS m ON m.mode = x.mode
GROUP BY x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.primary_source
