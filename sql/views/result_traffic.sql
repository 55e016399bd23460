SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, x.segment,
       sum(x.vehicle_km) AS vehicle_km
FROM interface_vsm_veh_km AS x
JOIN common_technology_detail AS t ON t.technology = x.technology
GROUP BY x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, x.segment
