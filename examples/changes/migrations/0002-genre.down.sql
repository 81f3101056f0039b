DROP TABLE genre;
