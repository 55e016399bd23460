-- Does each kind of vehicle pay in tax what it costs others?
SELECT vehicle_type, sum(revenue) / 1e9 AS revenue_billions, sum(cost) / 1e9 AS external_cost_billions, unit
FROM (
    SELECT policy, scenario, region, year, vehicle_type, revenue, 0 AS cost, unit FROM result_tax_revenue
    UNION ALL
    SELECT policy, scenario, region, year, vehicle_type, 0, cost, unit FROM result_external_costs
) AS both_sides
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk' AND year = 2030
GROUP BY vehicle_type, unit
ORDER BY vehicle_type;
