create table product (id bigint primary key, name varchar(80) not null, price_cents bigint not null);
create table purchase (
  id bigint generated always as identity primary key,
  product_id bigint not null references product,
  quantity int not null,
  invoiced boolean not null default false
);
insert into product values (1, 'Kettle', 3900), (2, 'Teapot', 2450), (3, 'Samovar', 18900);
create table parcel (order_number, product_id, quantity) as values (1042, 1, 2), (1043, 3, 1);
