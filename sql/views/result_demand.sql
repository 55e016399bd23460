SELECT x.policy, x.scenario, x.region, x.year, m.vehicle_type, x.segment, x.mode, m.service, m.scope,
       x.passenger_km, x.tonne_km
FROM interface_tdm_demand AS x
JOIN common_mode AS m ON m.mode = x.mode
