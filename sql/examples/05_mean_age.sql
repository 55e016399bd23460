-- How old is each fleet? A vehicle of age 0 has been on the road for half a year.
SELECT t.vehicle_type, sum(x.vehicles * (x.age + 0.5)) / sum(x.vehicles) AS mean_age_years
FROM interface_vsm_stock_by_age AS x
JOIN common_technology_detail AS t ON t.technology = x.technology
WHERE x.policy = 'none' AND x.scenario = 'reference' AND x.region = 'uk' AND x.year = 2020
GROUP BY t.vehicle_type
ORDER BY t.vehicle_type;
