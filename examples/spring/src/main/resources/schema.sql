CREATE TABLE orders (tenant VARCHAR NOT NULL, amount BIGINT NOT NULL);
INSERT INTO orders VALUES ('noisy', 700), ('noisy', 200), ('quiet', 30), ('quiet', 12);
