SELECT policy, scenario, region, year, vehicle_type, fuel, scope,
       sum(energy_mj) / 1e9 AS energy_pj, sum(biofuel_mj) / 1e9 AS biofuel_pj,
       sum(fuel_litres) AS fuel_litres, sum(electricity_kwh) AS electricity_kwh
FROM (
    SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.scope,
           CASE WHEN carrier.is_fuel = 1 THEN t.fuel ELSE 'electricity' END AS fuel,
           CASE WHEN carrier.is_fuel = 1 THEN x.fuel_mj ELSE x.electricity_kwh * 3.6 END AS energy_mj,
           x.biofuel_mj * carrier.is_fuel AS biofuel_mj, x.fuel_litres * carrier.is_fuel AS fuel_litres,
           x.electricity_kwh * (1 - carrier.is_fuel) AS electricity_kwh
    FROM interface_deem_energy AS x
    JOIN common_technology_detail AS t ON t.technology = x.technology
    CROSS JOIN (SELECT 1 AS is_fuel UNION ALL SELECT 0) AS carrier
) AS carriers
WHERE energy_mj > 0
GROUP BY policy, scenario, region, year, vehicle_type, fuel, scope
