SELECT x.policy, x.scenario, x.region, x.year, x.headline, x.value,
       replace(h.unit, '{money}', r.money_unit) AS unit
FROM result_headline AS x
JOIN common_headline AS h ON h.headline = x.headline
JOIN common_run AS r ON r.policy = x.policy AND r.scenario = x.scenario AND r.region = x.region
