-- What share of new cars has each drivetrain?
SELECT year, drivetrain,
       100 * sum(new_vehicles) / sum(sum(new_vehicles)) OVER (PARTITION BY year) AS percent_of_sales
FROM result_fleet
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk'
  AND vehicle_type = 'car' AND year IN (2010, 2030, 2050)
GROUP BY year, drivetrain
ORDER BY year, drivetrain;
