SELECT x.policy, e.scenario, e.region, x.year, x.ensemble, x.headline, x.first_year,
       x.budget, x.probability, x.members, replace(h.unit, '{money}', e.money_unit) AS unit
FROM interface_ensemble_budget AS x
JOIN common_ensemble AS e ON e.ensemble = x.ensemble
JOIN common_headline AS h ON h.headline = x.headline
