select
    count(*) as requirements,
    count_if(status = 'used') as used,
    count_if(status = 'not on the air') as "not on the air",
    count_if(status = 'set aside') as "set aside",
    count_if(status = 'wants a channel') as "wanting a channel",
    count_if(status = 'used' and antenna_note is not null) as "used with an approximate antenna"
from requirements
