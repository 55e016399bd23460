SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain,
       sum(CASE WHEN x.vehicle_category = 'new' THEN x.number_of_vehicles ELSE 0 END) AS new_vehicles,
       sum(CASE WHEN x.vehicle_category = 'scrapped' THEN x.number_of_vehicles ELSE 0 END) AS scrapped_vehicles,
       sum(CASE WHEN x.vehicle_category = 'total' THEN x.number_of_vehicles ELSE 0 END) AS total_vehicles
FROM interface_vsm_num_veh AS x
JOIN common_technology_detail AS t ON t.technology = x.technology
GROUP BY x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain
