/*
tables:
  pupil:
    fragments:
      pupil_junior: {where: "grade < 5", at: a}
      pupil_senior_name: {columns: [id, name, grade], where: "grade >= 5 or grade is null", at: b}
      pupil_senior_mark: {columns: [id, mark], where: "grade >= 5 or grade is null", at: c}
  tutor:
    fragments:
      tutor_name_east: {columns: [id, name, wing], where: "wing = 'east'", at: a}
      tutor_name_rest: {columns: [id, name, wing], otherwise: true, at: b}
      tutor_pay_east: {columns: [id, pay, wing], where: "wing = 'east'", at: c}
      tutor_pay_rest: {columns: [id, pay, wing], otherwise: true, at: a}
*/
-- One table is cut by rows first and then by columns; the other repeats a column in both of its slices.
create table pupil (id integer primary key, name text, grade integer, mark integer);
create table tutor (id integer primary key, name text, wing text, pay integer);
insert into pupil values (1, 'Ann', 2, 7), (2, 'Bo', 9, 8), (3, 'Cy', null, null);
insert into tutor values (1, 'Di', 'east', 10), (2, 'Ed', 'west', 20), (3, 'Flo', null, 30);
select mark from pupil;
select * from pupil where grade > 4;
select wing from tutor;
update pupil set grade = 10 - grade;
update tutor set wing = case wing when 'east' then 'north' else 'east' end;
select * from pupil join tutor using (id);
select pay from tutor where wing = 'east';
