SELECT policy, scenario, region, year, vehicle_type, fuel, scope,
       sum(energy_mj) / 1e9 AS energy_pj, sum(biofuel_mj) / 1e9 AS biofuel_pj,
       sum(fuel_litres) AS fuel_litres, sum(electricity_kwh) AS electricity_kwh
FROM (
    SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.fuel, t.scope,
           x.fuel_mj AS energy_mj, x.biofuel_mj, x.fuel_litres, 0.0 AS electricity_kwh
    FROM interface_deem_energy AS x
    JOIN common_technology_detail AS t ON t.technology = x.technology
    WHERE x.fuel_mj > 0
    UNION ALL
    SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, 'electricity', t.scope,
           x.electricity_kwh * 3.6, 0.0, 0.0, x.electricity_kwh
    FROM interface_deem_energy AS x
    JOIN common_technology_detail AS t ON t.technology = x.technology
    WHERE x.electricity_kwh > 0
) AS carriers
GROUP BY policy, scenario, region, year, vehicle_type, fuel, scope
