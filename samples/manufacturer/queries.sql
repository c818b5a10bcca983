-- The predicate on production prunes the pickups too: only Dublin is asked.
select k.client, k.amount
from production p join pickup k using (serial_num)
where p.part_type = 'cpu' order by k.client;

-- Pickups lie by part and clients by city, so this join crosses sites.
select c.city, sum(k.amount) as bought
from client c join pickup k on k.client = c.name
group by c.city order by c.city;

-- A client moves from Dublin to Taipei, and its row from the Zurich site to the Taipei one.
update client set city = 'Taipei' where name = 'Airport';
select name from client_asia@taipei order by name;
