cell ${param.c} ${param.id}
