-- Vehicles of every age divide their distance between segments alike.
SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain,
       x.technology, t.vintage, a.age, x.segment,
       x.vehicle_km * a.vehicle_km / (
           SELECT sum(every_age.vehicle_km)
           FROM interface_vsm_stock_by_age AS every_age
           WHERE every_age.policy = x.policy AND every_age.scenario = x.scenario AND every_age.region = x.region
             AND every_age.year = x.year AND every_age.technology = x.technology
       ) AS vehicle_km
FROM interface_vsm_veh_km AS x
JOIN interface_vsm_stock_by_age AS a
  ON a.policy = x.policy AND a.scenario = x.scenario AND a.region = x.region
 AND a.year = x.year AND a.technology = x.technology AND a.vehicle_km > 0
JOIN common_technology_detail AS t ON t.technology = x.technology
