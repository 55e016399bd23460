-- What moves each mode's demand in one forecast year? Each effect is in percent.
SELECT mode, 100 * (gdp_effect - 1) AS gdp, 100 * (household_effect - 1) AS households,
       100 * (cost_effect - 1) AS own_cost, 100 * (shift_effect - 1) AS mode_shift
FROM interface_tdm_mode
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk' AND year = 2030 AND is_given = 0
ORDER BY mode;
