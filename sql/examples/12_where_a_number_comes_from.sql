-- Where does a technology's consumption come from, and how sure is it?
SELECT x.segment, x.rated_litres_per_100km, x.rated_co2_g_per_km, s.basis, s.citation
FROM input_rated_consumption AS x
JOIN common_source AS s ON s.source = x.source
WHERE x.scenario = 'guide-2010' AND x.region = 'uk' AND x.technology = 'car_medium-petrol-ice-euro4'
ORDER BY x.segment;
