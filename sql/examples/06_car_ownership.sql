-- What share of households has one, two or three cars, in town and outside?
SELECT year, location, ownership_level, household_share, saturation
FROM interface_vsm_ownership
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk' AND year IN (1995, 2050)
ORDER BY year, location, household_share DESC;
