-- Which emission standards are behind urban NOx, and at what rate?
SELECT t.vehicle_type, t.fuel, t.vintage, sum(x.nox_t) / 1e3 AS kt_nox,
       1e6 * sum(x.nox_t) / sum(km.vehicle_km) AS g_per_km
FROM interface_deem_emissions AS x
JOIN interface_vsm_veh_km AS km USING (policy, scenario, region, year, technology, segment)
JOIN common_technology_detail AS t ON t.technology = x.technology
WHERE x.policy = 'none' AND x.scenario = 'reference' AND x.region = 'uk' AND x.year = 2020 AND x.segment = 'urban'
GROUP BY t.vehicle_type, t.fuel, t.vintage
ORDER BY kt_nox DESC
LIMIT 10;
