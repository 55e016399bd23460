-- Which stage of a car's life emits what? Manufacture counts in the year of sale.
SELECT stage, sum(tonnes) / 1e6 AS mt_co2
FROM result_emissions
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk'
  AND vehicle_type = 'car' AND pollutant = 'co2' AND year = 2030
GROUP BY stage
ORDER BY mt_co2 DESC;
