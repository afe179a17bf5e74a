use super::*;

#[test]
fn searches_agree_with_brute_force_on_touching_and_repeated_boxes() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = |range| Vec3::from_array([(); 3].map(|()| random.u8(..range).into()));
    for count in [0, 1, 2, 3, 4, 5, 9, 17, 50, 300] {
        let boxes: Vec<_> = (0..count).map(|_| Bounds::around(point(12), point(2))).collect();
        let bvh = Bvh::new((0..).zip(boxes.iter().copied()));
        for _ in 0..50 {
            let area = Bounds::around(point(14), point(3));
            let mut found = Vec::new();
            bvh.for_each_meeting(area, |item| found.push(item));
            found.sort_unstable();
            let meeting: Vec<_> = (0..count).filter(|&i| boxes[i as usize].meets(area)).collect();
            assert_eq!(found, meeting);

            let distance = |bounds: Bounds| bounds.offset_to(area.min).length();
            let nearest = bvh.minimise(f32::INFINITY, distance, |item, best| {
                best.min(distance(boxes[item as usize]))
            });
            assert_eq!(nearest, boxes.iter().map(|&b| distance(b)).fold(f32::INFINITY, f32::min));
            let by_lanes = bvh.nearest(area.min, f32::INFINITY, |item, best| {
                best.min(boxes[item as usize].offset_to(area.min).length_squared())
            });
            assert_eq!(by_lanes.sqrt(), nearest);
        }
    }
}
