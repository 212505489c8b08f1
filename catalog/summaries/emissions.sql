select distinct emission, emission_source as "required S/N, and its source"
from emissions
order by emission
