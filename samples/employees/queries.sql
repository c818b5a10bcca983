-- Reads the office alone.
select emp_num, role from employee where department = 'Sales' order by emp_num;

-- Reads one payroll alone.
select sum(salary) from employee where country = 'IT';

-- Joins the parts on the key.
select department, round(avg(salary), 2) as average from employee group by department order by department;

-- One statement changes the directory and moves the pay row from one payroll to the other.
update employee set role = 'manager', country = 'CH', salary = 7900.00 where emp_num = 1;
select emp_num, salary from pay_ch order by emp_num;
