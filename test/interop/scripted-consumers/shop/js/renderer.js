window.shopRenderer = true;
