-- A total has a year only once every region that counts towards it has been run for that year.
-- A region with no roads adds nothing to road traffic, so most headlines are summed over the regions that have them.
-- Money and the life cycle are lacking for want of data instead: they need every region, and in the same unit.
WITH parts AS (
    SELECT x.policy, x.scenario, g.counts_towards AS total, x.region, x.year, x.headline, x.value, x.unit
    FROM result_summary AS x
    JOIN common_region AS g ON g.region = x.region
    WHERE g.counts_towards IS NOT NULL
), complete AS (
    SELECT policy, scenario, total, year, count(DISTINCT region) AS members
    FROM parts
    GROUP BY policy, scenario, total, year
    HAVING count(DISTINCT region) = (SELECT count(*) FROM common_region AS g WHERE g.counts_towards = parts.total)
)
SELECT p.policy, p.scenario, p.total AS region, p.year, p.headline, sum(p.value) AS value, count(*) AS regions, p.unit
FROM parts AS p
JOIN complete AS c ON c.policy = p.policy AND c.scenario = p.scenario AND c.total = p.total AND c.year = p.year
JOIN common_headline AS h ON h.headline = p.headline
GROUP BY p.policy, p.scenario, p.total, p.year, p.headline, p.unit, h.unit, c.members
HAVING count(*) = c.members OR (h.unit = p.unit AND p.headline NOT IN ('life_cycle_ghg', 'cumulative_life_cycle_ghg'))
