/** Mean radii in kilometres. */
export const BODIES = [
  { name: "Mercury", orbits: "Sun", radius: 2440 },
  { name: "Venus", orbits: "Sun", radius: 6052 },
  { name: "Earth", orbits: "Sun", radius: 6371 },
  { name: "Moon", orbits: "Earth", radius: 1737 },
  { name: "Mars", orbits: "Sun", radius: 3390 },
  { name: "Jupiter", orbits: "Sun", radius: 69911 },
  { name: "Io", orbits: "Jupiter", radius: 1822 },
  { name: "Europa", orbits: "Jupiter", radius: 1561 },
  { name: "Ganymede", orbits: "Jupiter", radius: 2634 },
  { name: "Callisto", orbits: "Jupiter", radius: 2410 },
  { name: "Saturn", orbits: "Sun", radius: 58232 },
  { name: "Titan", orbits: "Saturn", radius: 2575 },
  { name: "Uranus", orbits: "Sun", radius: 25362 },
  { name: "Neptune", orbits: "Sun", radius: 24622 },
  { name: "Triton", orbits: "Neptune", radius: 1353 },
];
