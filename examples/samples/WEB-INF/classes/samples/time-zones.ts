export const TIME_ZONES = new Map([
  ["Lisbon", "Europe/Lisbon"],
  ["Nairobi", "Africa/Nairobi"],
  ["Tokyo", "Asia/Tokyo"],
  ["Lima", "America/Lima"],
]);
