SELECT x.policy, e.scenario, e.region, x.year, x.ensemble, x.against_policy, x.headline, x.factor,
       x.variance_share, x.margin
FROM interface_ensemble_driver AS x
JOIN common_ensemble AS e ON e.ensemble = x.ensemble
