// The offices of a made-up company. A real portlet would ask a back end for all this.

interface Office {
  timeZone: string;
  role: string;
  desks: number;
  /** How many desks were in use, from Monday to Friday. */
  lastWeek: number[];
  weekBefore: number[];
}

/** By city. */
export const OFFICES = new Map<string, Office>([
  [
    "Lisbon",
    {
      timeZone: "Europe/Lisbon",
      role: "Head office",
      desks: 120,
      lastWeek: [71, 104, 112, 96, 43],
      weekBefore: [64, 92, 101, 99, 38],
    },
  ],
  [
    "Nairobi",
    {
      timeZone: "Africa/Nairobi",
      role: "Engineering",
      desks: 80,
      lastWeek: [66, 72, 58, 69, 47],
      weekBefore: [61, 70, 63, 55, 41],
    },
  ],
  [
    "Tokyo",
    {
      timeZone: "Asia/Tokyo",
      role: "Sales",
      desks: 40,
      lastWeek: [34, 31, 22, 36, 29],
      weekBefore: [30, 33, 27, 31, 32],
    },
  ],
  [
    "Lima",
    {
      timeZone: "America/Lima",
      role: "Support",
      desks: 60,
      lastWeek: [28, 45, 56, 49, 21],
      weekBefore: [33, 41, 47, 44, 26],
    },
  ],
]);

export const ROOMS = [
  { name: "Tagus", office: "Lisbon", seats: 14 },
  { name: "Acacia", office: "Nairobi", seats: 10 },
  { name: "Sumida", office: "Tokyo", seats: 8 },
  { name: "Andes", office: "Lima", seats: 12 },
  { name: "Alfama", office: "Lisbon", seats: 6 },
  { name: "Baobab", office: "Nairobi", seats: 24 },
  { name: "Ginkgo", office: "Tokyo", seats: 4 },
  { name: "Pacific", office: "Lima", seats: 20 },
  { name: "Atlantic", office: "Lisbon", seats: 40 },
  { name: "Savanna", office: "Nairobi", seats: 6 },
  { name: "Fuji", office: "Tokyo", seats: 16 },
  { name: "Condor", office: "Lima", seats: 4 },
  { name: "Tram", office: "Lisbon", seats: 2 },
  { name: "Rift", office: "Nairobi", seats: 4 },
  { name: "Quinoa", office: "Lima", seats: 6 },
];
