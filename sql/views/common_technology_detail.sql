-- Each technology with everything that it belongs to.
SELECT t.technology, m.vehicle_type, c.size, t.fuel, t.drivetrain, t.vintage,
       t.vehicle_class, c.fleet, f.mode, m.service, m.scope, t.description
FROM common_technology AS t
JOIN common_vehicle_class AS c ON c.vehicle_class = t.vehicle_class
JOIN common_fleet AS f ON f.fleet = c.fleet
JOIN common_mode AS m ON m.mode = f.mode
