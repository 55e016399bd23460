-- How much direct CO2 does a passenger-km take by each mode?
WITH co2 AS (
    SELECT t.mode, sum(x.co2_t) AS tonnes
    FROM interface_deem_emissions AS x
    JOIN common_technology_detail AS t ON t.technology = x.technology
    WHERE x.policy = 'none' AND x.scenario = 'reference' AND x.region = 'uk' AND x.year = 2030
    GROUP BY t.mode
), demand AS (
    SELECT mode, sum(passenger_km) AS passenger_km
    FROM result_demand
    WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk' AND year = 2030 AND passenger_km > 0
    GROUP BY mode
)
SELECT demand.mode, 1e6 * coalesce(co2.tonnes, 0) / demand.passenger_km AS g_per_passenger_km
FROM demand
LEFT JOIN co2 ON co2.mode = demand.mode
ORDER BY demand.mode;
