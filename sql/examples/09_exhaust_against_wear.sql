-- When do tyres, brakes and the road overtake exhaust as the source of fine particles?
SELECT x.year, sum(km.vehicle_km * x.exhaust_pm_g_per_km) / 1e9 AS exhaust_kt,
       sum(km.vehicle_km * (x.pm25_g_per_km - x.exhaust_pm_g_per_km)) / 1e9 AS wear_kt
FROM interface_deem_factor AS x
JOIN interface_vsm_veh_km AS km USING (policy, scenario, region, year, technology, segment)
WHERE x.policy = 'none' AND x.scenario = 'reference' AND x.region = 'uk'
  AND x.segment IN ('urban', 'rural', 'motorway') AND x.year % 5 = 0
GROUP BY x.year
ORDER BY x.year;
