SELECT x.policy, e.scenario, e.region, x.year, x.ensemble, x.against_policy, x.headline,
       x.p5, x.p25, x.p50, x.p75, x.p95, x.mean, x.members, replace(h.unit, '{money}', e.money_unit) AS unit
FROM interface_ensemble_spread AS x
JOIN common_ensemble AS e ON e.ensemble = x.ensemble
JOIN common_headline AS h ON h.headline = x.headline
WHERE x.against_policy <> ''
