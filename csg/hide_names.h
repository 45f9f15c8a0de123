/* Written by tests/embedding/private_names.py, which says why. Do not edit. */
/* clang-format off */
#pragma push_macro("ABSORBED_VARIANCE")
#undef ABSORBED_VARIANCE
#pragma push_macro("ALL_JOINED")
#undef ALL_JOINED
#define ALL_JOINED csg_private_ALL_JOINED
#pragma push_macro("ALL_TURNED")
#undef ALL_TURNED
#define ALL_TURNED csg_private_ALL_TURNED
#pragma push_macro("AMONG_OTHERS")
#undef AMONG_OTHERS
#define AMONG_OTHERS csg_private_AMONG_OTHERS
#pragma push_macro("AMONG_PLAIN")
#undef AMONG_PLAIN
#define AMONG_PLAIN csg_private_AMONG_PLAIN
#pragma push_macro("BAND")
#undef BAND
#pragma push_macro("BATCH")
#undef BATCH
#pragma push_macro("BLOCK_BOTTOM")
#undef BLOCK_BOTTOM
#pragma push_macro("BLOCK_LEFT")
#undef BLOCK_LEFT
#pragma push_macro("BLOCK_REACH")
#undef BLOCK_REACH
#define BLOCK_REACH csg_private_BLOCK_REACH
#pragma push_macro("BLOCK_RIGHT")
#undef BLOCK_RIGHT
#pragma push_macro("BLOCK_SIDE")
#undef BLOCK_SIDE
#define BLOCK_SIDE csg_private_BLOCK_SIDE
#pragma push_macro("BLOCK_SIZE")
#undef BLOCK_SIZE
#define BLOCK_SIZE csg_private_BLOCK_SIZE
#pragma push_macro("BLOCK_TOP")
#undef BLOCK_TOP
#pragma push_macro("CORNER_PAIRS")
#undef CORNER_PAIRS
#define CORNER_PAIRS csg_private_CORNER_PAIRS
#pragma push_macro("CUBIC_SCALES")
#undef CUBIC_SCALES
#define CUBIC_SCALES csg_private_CUBIC_SCALES
#pragma push_macro("CURRENT")
#undef CURRENT
#define CURRENT csg_private_CURRENT
#pragma push_macro("EMPTY")
#undef EMPTY
#define EMPTY csg_private_EMPTY
#pragma push_macro("FEW")
#undef FEW
#define FEW csg_private_FEW
#pragma push_macro("FIRST_SHORTCUT")
#undef FIRST_SHORTCUT
#define FIRST_SHORTCUT csg_private_FIRST_SHORTCUT
#pragma push_macro("FREE")
#undef FREE
#define FREE csg_private_FREE
#pragma push_macro("GENTLE_SWEEP")
#undef GENTLE_SWEEP
#pragma push_macro("GROUNDED")
#undef GROUNDED
#define GROUNDED csg_private_GROUNDED
#pragma push_macro("HIGHER_EDGE")
#undef HIGHER_EDGE
#define HIGHER_EDGE csg_private_HIGHER_EDGE
#pragma push_macro("IDLE_ROUTE")
#undef IDLE_ROUTE
#define IDLE_ROUTE csg_private_IDLE_ROUTE
#pragma push_macro("JUMPING")
#undef JUMPING
#define JUMPING csg_private_JUMPING
#pragma push_macro("JUNCTION_SHARE")
#undef JUNCTION_SHARE
#pragma push_macro("KINDS")
#undef KINDS
#define KINDS csg_private_KINDS
#pragma push_macro("KNOWN_BITS")
#undef KNOWN_BITS
#define KNOWN_BITS csg_private_KNOWN_BITS
#pragma push_macro("LARGEST_KEPT")
#undef LARGEST_KEPT
#pragma push_macro("LEAK")
#undef LEAK
#define LEAK csg_private_LEAK
#pragma push_macro("LEAST_NOISE")
#undef LEAST_NOISE
#pragma push_macro("LEAST_PERIOD")
#undef LEAST_PERIOD
#pragma push_macro("LEAST_PLAIN")
#undef LEAST_PLAIN
#define LEAST_PLAIN csg_private_LEAST_PLAIN
#pragma push_macro("LINKS")
#undef LINKS
#define LINKS csg_private_LINKS
#pragma push_macro("LONE")
#undef LONE
#define LONE csg_private_LONE
#pragma push_macro("LOWEST_EDGE")
#undef LOWEST_EDGE
#define LOWEST_EDGE csg_private_LOWEST_EDGE
#pragma push_macro("MAX_HELPERS")
#undef MAX_HELPERS
#define MAX_HELPERS csg_private_MAX_HELPERS
#pragma push_macro("MEASURED_CELLS")
#undef MEASURED_CELLS
#define MEASURED_CELLS csg_private_MEASURED_CELLS
#pragma push_macro("MIXED")
#undef MIXED
#define MIXED csg_private_MIXED
#pragma push_macro("MOST_FORESTS")
#undef MOST_FORESTS
#define MOST_FORESTS csg_private_MOST_FORESTS
#pragma push_macro("MOST_GRADIENT_STEPS")
#undef MOST_GRADIENT_STEPS
#define MOST_GRADIENT_STEPS csg_private_MOST_GRADIENT_STEPS
#pragma push_macro("MOST_NOISE")
#undef MOST_NOISE
#pragma push_macro("MOST_SHUFFLED_NODES")
#undef MOST_SHUFFLED_NODES
#define MOST_SHUFFLED_NODES csg_private_MOST_SHUFFLED_NODES
#pragma push_macro("NODES")
#undef NODES
#define NODES csg_private_NODES
#pragma push_macro("NODES_A_BATCH")
#undef NODES_A_BATCH
#define NODES_A_BATCH csg_private_NODES_A_BATCH
#pragma push_macro("OCCUPIED")
#undef OCCUPIED
#define OCCUPIED csg_private_OCCUPIED
#pragma push_macro("ODDS_BITS")
#undef ODDS_BITS
#define ODDS_BITS csg_private_ODDS_BITS
#pragma push_macro("OVERCORRECTION")
#undef OVERCORRECTION
#pragma push_macro("PART_SETTLED")
#undef PART_SETTLED
#define PART_SETTLED csg_private_PART_SETTLED
#pragma push_macro("PART_VISITED")
#undef PART_VISITED
#define PART_VISITED csg_private_PART_VISITED
#pragma push_macro("PART_WHOLE")
#undef PART_WHOLE
#define PART_WHOLE csg_private_PART_WHOLE
#pragma push_macro("PLANAR_SCALES")
#undef PLANAR_SCALES
#define PLANAR_SCALES csg_private_PLANAR_SCALES
#pragma push_macro("POLL_INTERVAL")
#undef POLL_INTERVAL
#define POLL_INTERVAL csg_private_POLL_INTERVAL
#pragma push_macro("PUSH")
#undef PUSH
#pragma push_macro("RARITY")
#undef RARITY
#define RARITY csg_private_RARITY
#pragma push_macro("RESTRICT")
#undef RESTRICT
#define RESTRICT csg_private_RESTRICT
#pragma push_macro("ROUGH_PATIENCE")
#undef ROUGH_PATIENCE
#pragma push_macro("ROWS")
#undef ROWS
#define ROWS csg_private_ROWS
#pragma push_macro("SAMPLED_DEPTH")
#undef SAMPLED_DEPTH
#define SAMPLED_DEPTH csg_private_SAMPLED_DEPTH
#pragma push_macro("SEEN")
#undef SEEN
#define SEEN csg_private_SEEN
#pragma push_macro("SHRINKAGE_FOR_TWO_CYCLES")
#undef SHRINKAGE_FOR_TWO_CYCLES
#pragma push_macro("SIGNIFICANCE")
#undef SIGNIFICANCE
#pragma push_macro("SILENT_ROUTE")
#undef SILENT_ROUTE
#define SILENT_ROUTE csg_private_SILENT_ROUTE
#pragma push_macro("SITE_CELL")
#undef SITE_CELL
#pragma push_macro("SMALLEST_FORETOLD")
#undef SMALLEST_FORETOLD
#define SMALLEST_FORETOLD csg_private_SMALLEST_FORETOLD
#pragma push_macro("SMALLEST_HINTED_LEVEL")
#undef SMALLEST_HINTED_LEVEL
#define SMALLEST_HINTED_LEVEL csg_private_SMALLEST_HINTED_LEVEL
#pragma push_macro("SMALLEST_MEASURED")
#undef SMALLEST_MEASURED
#define SMALLEST_MEASURED csg_private_SMALLEST_MEASURED
#pragma push_macro("SMALLEST_SHARED_LEVEL")
#undef SMALLEST_SHARED_LEVEL
#define SMALLEST_SHARED_LEVEL csg_private_SMALLEST_SHARED_LEVEL
#pragma push_macro("SMALLEST_SMOOTHED")
#undef SMALLEST_SMOOTHED
#define SMALLEST_SMOOTHED csg_private_SMALLEST_SMOOTHED
#pragma push_macro("SMALLEST_SPLIT_LEVEL")
#undef SMALLEST_SPLIT_LEVEL
#define SMALLEST_SPLIT_LEVEL csg_private_SMALLEST_SPLIT_LEVEL
#pragma push_macro("SMOOTH")
#undef SMOOTH
#define SMOOTH csg_private_SMOOTH
#pragma push_macro("SPLIT_DEPTH")
#undef SPLIT_DEPTH
#define SPLIT_DEPTH csg_private_SPLIT_DEPTH
#pragma push_macro("STEPPING")
#undef STEPPING
#define STEPPING csg_private_STEPPING
#pragma push_macro("STEPS_A_REPORT")
#undef STEPS_A_REPORT
#pragma push_macro("STEPS_PER_BATCH")
#undef STEPS_PER_BATCH
#define STEPS_PER_BATCH csg_private_STEPS_PER_BATCH
#pragma push_macro("STOP")
#undef STOP
#define STOP csg_private_STOP
#pragma push_macro("STOPPING")
#undef STOPPING
#define STOPPING csg_private_STOPPING
#pragma push_macro("STRONG_SWEEP")
#undef STRONG_SWEEP
#pragma push_macro("TAKEN")
#undef TAKEN
#define TAKEN csg_private_TAKEN
#pragma push_macro("TERNARY_1")
#undef TERNARY_1
#pragma push_macro("TERNARY_2")
#undef TERNARY_2
#pragma push_macro("TERNARY_3")
#undef TERNARY_3
#pragma push_macro("TERNARY_4")
#undef TERNARY_4
#pragma push_macro("TERNARY_6")
#undef TERNARY_6
#pragma push_macro("TRIGGER_SLOTS")
#undef TRIGGER_SLOTS
#define TRIGGER_SLOTS csg_private_TRIGGER_SLOTS
#pragma push_macro("TURNS_A_VERTEX_PER_ESTIMATE")
#undef TURNS_A_VERTEX_PER_ESTIMATE
#define TURNS_A_VERTEX_PER_ESTIMATE csg_private_TURNS_A_VERTEX_PER_ESTIMATE
#pragma push_macro("TURNS_PER_BATCH")
#undef TURNS_PER_BATCH
#define TURNS_PER_BATCH csg_private_TURNS_PER_BATCH
#pragma push_macro("UNBURNT")
#undef UNBURNT
#pragma push_macro("UNSEEN")
#undef UNSEEN
#define UNSEEN csg_private_UNSEEN
#pragma push_macro("UNSET")
#undef UNSET
#define UNSET csg_private_UNSET
#pragma push_macro("UPSIDE_DOWN")
#undef UPSIDE_DOWN
#define UPSIDE_DOWN csg_private_UPSIDE_DOWN
#pragma push_macro("USUAL_PATIENCE")
#undef USUAL_PATIENCE
#pragma push_macro("VACANT")
#undef VACANT
#define VACANT csg_private_VACANT
#pragma push_macro("VERTICES_A_SINK")
#undef VERTICES_A_SINK
#pragma push_macro("WAITING")
#undef WAITING
#define WAITING csg_private_WAITING
#pragma push_macro("WHOLE_TURN")
#undef WHOLE_TURN
#define WHOLE_TURN csg_private_WHOLE_TURN
#pragma push_macro("WORK_OF_VISIT")
#undef WORK_OF_VISIT
#pragma push_macro("WRAPPING")
#undef WRAPPING
#define WRAPPING csg_private_WRAPPING
#pragma push_macro("add_child_network")
#undef add_child_network
#define add_child_network csg_private_add_child_network
#pragma push_macro("add_conductance")
#undef add_conductance
#define add_conductance csg_private_add_conductance
#pragma push_macro("add_heaps")
#undef add_heaps
#define add_heaps csg_private_add_heaps
#pragma push_macro("add_numbers")
#undef add_numbers
#define add_numbers csg_private_add_numbers
#pragma push_macro("add_own_edges")
#undef add_own_edges
#define add_own_edges csg_private_add_own_edges
#pragma push_macro("add_roots")
#undef add_roots
#define add_roots csg_private_add_roots
#pragma push_macro("add_skeleton_triangle")
#undef add_skeleton_triangle
#define add_skeleton_triangle csg_private_add_skeleton_triangle
#pragma push_macro("add_to_corner")
#undef add_to_corner
#define add_to_corner csg_private_add_to_corner
#pragma push_macro("address_of_place")
#undef address_of_place
#define address_of_place csg_private_address_of_place
#pragma push_macro("advance_route")
#undef advance_route
#define advance_route csg_private_advance_route
#pragma push_macro("advance_to")
#undef advance_to
#define advance_to csg_private_advance_to
#pragma push_macro("aggregate")
#undef aggregate
#define aggregate csg_private_aggregate
#pragma push_macro("allocate_stage")
#undef allocate_stage
#define allocate_stage csg_private_allocate_stage
#pragma push_macro("allocate_values")
#undef allocate_values
#define allocate_values csg_private_allocate_values
#pragma push_macro("allow_jumps")
#undef allow_jumps
#define allow_jumps csg_private_allow_jumps
#pragma push_macro("answer_turns")
#undef answer_turns
#define answer_turns csg_private_answer_turns
#pragma push_macro("apply_cell")
#undef apply_cell
#define apply_cell csg_private_apply_cell
#pragma push_macro("apply_guess")
#undef apply_guess
#define apply_guess csg_private_apply_guess
#pragma push_macro("apply_leaf")
#undef apply_leaf
#define apply_leaf csg_private_apply_leaf
#pragma push_macro("ascend_open")
#undef ascend_open
#define ascend_open csg_private_ascend_open
#pragma push_macro("ascend_part")
#undef ascend_part
#define ascend_part csg_private_ascend_part
#pragma push_macro("attach")
#undef attach
#define attach csg_private_attach
#pragma push_macro("begin_wave")
#undef begin_wave
#define begin_wave csg_private_begin_wave
#pragma push_macro("block_address")
#undef block_address
#define block_address csg_private_block_address
#pragma push_macro("block_sides")
#undef block_sides
#define block_sides csg_private_block_sides
#pragma push_macro("build_aliases")
#undef build_aliases
#define build_aliases csg_private_build_aliases
#pragma push_macro("build_coarser")
#undef build_coarser
#define build_coarser csg_private_build_coarser
#pragma push_macro("build_finest")
#undef build_finest
#define build_finest csg_private_build_finest
#pragma push_macro("build_stage")
#undef build_stage
#define build_stage csg_private_build_stage
#pragma push_macro("build_top")
#undef build_top
#define build_top csg_private_build_top
#pragma push_macro("burn_queue")
#undef burn_queue
#define burn_queue csg_private_burn_queue
#pragma push_macro("can_fire")
#undef can_fire
#define can_fire csg_private_can_fire
#pragma push_macro("cell_summary")
#undef cell_summary
#define cell_summary csg_private_cell_summary
#pragma push_macro("cell_total")
#undef cell_total
#define cell_total csg_private_cell_total
#pragma push_macro("change_shortcuts")
#undef change_shortcuts
#define change_shortcuts csg_private_change_shortcuts
#pragma push_macro("change_way")
#undef change_way
#define change_way csg_private_change_way
#pragma push_macro("charge")
#undef charge
#define charge csg_private_charge
#pragma push_macro("charge_places")
#undef charge_places
#define charge_places csg_private_charge_places
#pragma push_macro("check_particles")
#undef check_particles
#define check_particles csg_private_check_particles
#pragma push_macro("check_sheet_room")
#undef check_sheet_room
#define check_sheet_room csg_private_check_sheet_room
#pragma push_macro("child_answers")
#undef child_answers
#define child_answers csg_private_child_answers
#pragma push_macro("child_column")
#undef child_column
#define child_column csg_private_child_column
#pragma push_macro("child_trigger")
#undef child_trigger
#define child_trigger csg_private_child_trigger
#pragma push_macro("chips_before")
#undef chips_before
#define chips_before csg_private_chips_before
#pragma push_macro("chips_passed_on")
#undef chips_passed_on
#define chips_passed_on csg_private_chips_passed_on
#pragma push_macro("choose_parents")
#undef choose_parents
#define choose_parents csg_private_choose_parents
#pragma push_macro("class_transfer")
#undef class_transfer
#define class_transfer csg_private_class_transfer
#pragma push_macro("clear_cell")
#undef clear_cell
#define clear_cell csg_private_clear_cell
#pragma push_macro("clear_gasket")
#undef clear_gasket
#define clear_gasket csg_private_clear_gasket
#pragma push_macro("clear_midpoints")
#undef clear_midpoints
#define clear_midpoints csg_private_clear_midpoints
#pragma push_macro("clear_origin")
#undef clear_origin
#define clear_origin csg_private_clear_origin
#pragma push_macro("clear_vertex")
#undef clear_vertex
#define clear_vertex csg_private_clear_vertex
#pragma push_macro("close_map")
#undef close_map
#define close_map csg_private_close_map
#pragma push_macro("coarse_chips")
#undef coarse_chips
#define coarse_chips csg_private_coarse_chips
#pragma push_macro("coarse_excess")
#undef coarse_excess
#define coarse_excess csg_private_coarse_excess
#pragma push_macro("coarsen_block_sinks")
#undef coarsen_block_sinks
#define coarsen_block_sinks csg_private_coarsen_block_sinks
#pragma push_macro("coarsen_cell")
#undef coarsen_cell
#define coarsen_cell csg_private_coarsen_cell
#pragma push_macro("coarsen_heights")
#undef coarsen_heights
#define coarsen_heights csg_private_coarsen_heights
#pragma push_macro("coarsen_leaf")
#undef coarsen_leaf
#define coarsen_leaf csg_private_coarsen_leaf
#pragma push_macro("coarsen_leaf_loads")
#undef coarsen_leaf_loads
#define coarsen_leaf_loads csg_private_coarsen_leaf_loads
#pragma push_macro("coarsen_leaf_sinks")
#undef coarsen_leaf_sinks
#define coarsen_leaf_sinks csg_private_coarsen_leaf_sinks
#pragma push_macro("collect_area")
#undef collect_area
#define collect_area csg_private_collect_area
#pragma push_macro("collect_toppled")
#undef collect_toppled
#define collect_toppled csg_private_collect_toppled
#pragma push_macro("compare_cells")
#undef compare_cells
#define compare_cells csg_private_compare_cells
#pragma push_macro("comparison")
#undef comparison
#define comparison csg_private_comparison
#pragma push_macro("copy_mirrored")
#undef copy_mirrored
#define copy_mirrored csg_private_copy_mirrored
#pragma push_macro("correct_domain")
#undef correct_domain
#define correct_domain csg_private_correct_domain
#pragma push_macro("count_inflow")
#undef count_inflow
#define count_inflow csg_private_count_inflow
#pragma push_macro("count_places")
#undef count_places
#define count_places csg_private_count_places
#pragma push_macro("count_unstable")
#undef count_unstable
#define count_unstable csg_private_count_unstable
#pragma push_macro("cut_across")
#undef cut_across
#define cut_across csg_private_cut_across
#pragma push_macro("descend_open")
#undef descend_open
#define descend_open csg_private_descend_open
#pragma push_macro("descend_part")
#undef descend_part
#define descend_part csg_private_descend_part
#pragma push_macro("describe_leaf")
#undef describe_leaf
#define describe_leaf csg_private_describe_leaf
#pragma push_macro("describe_shape")
#undef describe_shape
#define describe_shape csg_private_describe_shape
#pragma push_macro("domain_counts")
#undef domain_counts
#define domain_counts csg_private_domain_counts
#pragma push_macro("dot_product")
#undef dot_product
#define dot_product csg_private_dot_product
#pragma push_macro("drain_pool")
#undef drain_pool
#define drain_pool csg_private_drain_pool
#pragma push_macro("draw_gasket_forest")
#undef draw_gasket_forest
#define draw_gasket_forest csg_private_draw_gasket_forest
#pragma push_macro("draw_real")
#undef draw_real
#define draw_real csg_private_draw_real
#pragma push_macro("drop_chip")
#undef drop_chip
#define drop_chip csg_private_drop_chip
#pragma push_macro("drop_in_cell")
#undef drop_in_cell
#define drop_in_cell csg_private_drop_in_cell
#pragma push_macro("drop_on_midpoint")
#undef drop_on_midpoint
#define drop_on_midpoint csg_private_drop_on_midpoint
#pragma push_macro("edge_flows")
#undef edge_flows
#define edge_flows csg_private_edge_flows
#pragma push_macro("edge_way")
#undef edge_way
#define edge_way csg_private_edge_way
#pragma push_macro("eliminate")
#undef eliminate
#define eliminate csg_private_eliminate
#pragma push_macro("eliminate_node")
#undef eliminate_node
#define eliminate_node csg_private_eliminate_node
#pragma push_macro("eliminator")
#undef eliminator
#define eliminator csg_private_eliminator
#pragma push_macro("ember")
#undef ember
#define ember csg_private_ember
#pragma push_macro("empty_leaf")
#undef empty_leaf
#define empty_leaf csg_private_empty_leaf
#pragma push_macro("exact_current")
#undef exact_current
#define exact_current csg_private_exact_current
#pragma push_macro("exit_box")
#undef exit_box
#define exit_box csg_private_exit_box
#pragma push_macro("expect_coarse")
#undef expect_coarse
#define expect_coarse csg_private_expect_coarse
#pragma push_macro("expect_typical")
#undef expect_typical
#define expect_typical csg_private_expect_typical
#pragma push_macro("fell_tree")
#undef fell_tree
#define fell_tree csg_private_fell_tree
#pragma push_macro("file_forest")
#undef file_forest
#define file_forest csg_private_file_forest
#pragma push_macro("fill_block")
#undef fill_block
#define fill_block csg_private_fill_block
#pragma push_macro("fill_cell")
#undef fill_cell
#define fill_cell csg_private_fill_cell
#pragma push_macro("fill_exit_law")
#undef fill_exit_law
#define fill_exit_law csg_private_fill_exit_law
#pragma push_macro("fill_midpoints")
#undef fill_midpoints
#define fill_midpoints csg_private_fill_midpoints
#pragma push_macro("fill_part")
#undef fill_part
#define fill_part csg_private_fill_part
#pragma push_macro("fill_site")
#undef fill_site
#define fill_site csg_private_fill_site
#pragma push_macro("fills_part")
#undef fills_part
#define fills_part csg_private_fills_part
#pragma push_macro("find_answers")
#undef find_answers
#define find_answers csg_private_find_answers
#pragma push_macro("find_currents")
#undef find_currents
#define find_currents csg_private_find_currents
#pragma push_macro("find_fired_junctions")
#undef find_fired_junctions
#define find_fired_junctions csg_private_find_fired_junctions
#pragma push_macro("find_potentials")
#undef find_potentials
#define find_potentials csg_private_find_potentials
#pragma push_macro("find_push_site")
#undef find_push_site
#define find_push_site csg_private_find_push_site
#pragma push_macro("find_recurrent")
#undef find_recurrent
#define find_recurrent csg_private_find_recurrent
#pragma push_macro("find_square_wave")
#undef find_square_wave
#define find_square_wave csg_private_find_square_wave
#pragma push_macro("find_surroundings")
#undef find_surroundings
#define find_surroundings csg_private_find_surroundings
#pragma push_macro("find_tile")
#undef find_tile
#define find_tile csg_private_find_tile
#pragma push_macro("finish_wave")
#undef finish_wave
#define finish_wave csg_private_finish_wave
#pragma push_macro("fire")
#undef fire
#define fire csg_private_fire
#pragma push_macro("flatten_heaps")
#undef flatten_heaps
#define flatten_heaps csg_private_flatten_heaps
#pragma push_macro("flow_along_edges")
#undef flow_along_edges
#define flow_along_edges csg_private_flow_along_edges
#pragma push_macro("forget_reached")
#undef forget_reached
#define forget_reached csg_private_forget_reached
#pragma push_macro("gasket_poisson")
#undef gasket_poisson
#define gasket_poisson csg_private_gasket_poisson
#pragma push_macro("gather_cell")
#undef gather_cell
#define gather_cell csg_private_gather_cell
#pragma push_macro("gather_in_part")
#undef gather_in_part
#define gather_in_part csg_private_gather_in_part
#pragma push_macro("gather_unit")
#undef gather_unit
#define gather_unit csg_private_gather_unit
#pragma push_macro("gatherer")
#undef gatherer
#define gatherer csg_private_gatherer
#pragma push_macro("give_chips")
#undef give_chips
#define give_chips csg_private_give_chips
#pragma push_macro("gradient_search")
#undef gradient_search
#define gradient_search csg_private_gradient_search
#pragma push_macro("guess_domain")
#undef guess_domain
#define guess_domain csg_private_guess_domain
#pragma push_macro("guess_from_coarser")
#undef guess_from_coarser
#define guess_from_coarser csg_private_guess_from_coarser
#pragma push_macro("guess_spread_domain")
#undef guess_spread_domain
#define guess_spread_domain csg_private_guess_spread_domain
#pragma push_macro("has_lone_inner_sinks")
#undef has_lone_inner_sinks
#define has_lone_inner_sinks csg_private_has_lone_inner_sinks
#pragma push_macro("has_nodes")
#undef has_nodes
#define has_nodes csg_private_has_nodes
#pragma push_macro("has_paid_debt")
#undef has_paid_debt
#define has_paid_debt csg_private_has_paid_debt
#pragma push_macro("has_skeleton_parent")
#undef has_skeleton_parent
#define has_skeleton_parent csg_private_has_skeleton_parent
#pragma push_macro("has_triangle")
#undef has_triangle
#define has_triangle csg_private_has_triangle
#pragma push_macro("help_pool")
#undef help_pool
#define help_pool csg_private_help_pool
#pragma push_macro("hides_pattern")
#undef hides_pattern
#define hides_pattern csg_private_hides_pattern
#pragma push_macro("holds_unit_triangle")
#undef holds_unit_triangle
#define holds_unit_triangle csg_private_holds_unit_triangle
#pragma push_macro("idle_outside_ball")
#undef idle_outside_ball
#define idle_outside_ball csg_private_idle_outside_ball
#pragma push_macro("image_place")
#undef image_place
#define image_place csg_private_image_place
#pragma push_macro("improve_potential")
#undef improve_potential
#define improve_potential csg_private_improve_potential
#pragma push_macro("index_of")
#undef index_of
#define index_of csg_private_index_of
#pragma push_macro("is_alike_all_over")
#undef is_alike_all_over
#define is_alike_all_over csg_private_is_alike_all_over
#pragma push_macro("is_free_cell")
#undef is_free_cell
#define is_free_cell csg_private_is_free_cell
#pragma push_macro("is_joined_to_sink")
#undef is_joined_to_sink
#define is_joined_to_sink csg_private_is_joined_to_sink
#pragma push_macro("is_run_kept")
#undef is_run_kept
#define is_run_kept csg_private_is_run_kept
#pragma push_macro("is_uniform")
#undef is_uniform
#define is_uniform csg_private_is_uniform
#pragma push_macro("join_cells")
#undef join_cells
#define join_cells csg_private_join_cells
#pragma push_macro("join_corners_to_sinks")
#undef join_corners_to_sinks
#define join_corners_to_sinks csg_private_join_corners_to_sinks
#pragma push_macro("jump_scale")
#undef jump_scale
#define jump_scale csg_private_jump_scale
#pragma push_macro("junction_degree")
#undef junction_degree
#define junction_degree csg_private_junction_degree
#pragma push_macro("junction_number")
#undef junction_number
#define junction_number csg_private_junction_number
#pragma push_macro("junction_wave")
#undef junction_wave
#define junction_wave csg_private_junction_wave
#pragma push_macro("keep_block")
#undef keep_block
#define keep_block csg_private_keep_block
#pragma push_macro("keep_junctions")
#undef keep_junctions
#define keep_junctions csg_private_keep_junctions
#pragma push_macro("keep_network")
#undef keep_network
#define keep_network csg_private_keep_network
#pragma push_macro("lane_wave")
#undef lane_wave
#define lane_wave csg_private_lane_wave
#pragma push_macro("lanes_fire")
#undef lanes_fire
#define lanes_fire csg_private_lanes_fire
#pragma push_macro("lanes_got")
#undef lanes_got
#define lanes_got csg_private_lanes_got
#pragma push_macro("larger_size")
#undef larger_size
#define larger_size csg_private_larger_size
#pragma push_macro("lay_out_box")
#undef lay_out_box
#define lay_out_box csg_private_lay_out_box
#pragma push_macro("leave_edge")
#undef leave_edge
#define leave_edge csg_private_leave_edge
#pragma push_macro("link_blocks")
#undef link_blocks
#define link_blocks csg_private_link_blocks
#pragma push_macro("link_cell")
#undef link_cell
#define link_cell csg_private_link_cell
#pragma push_macro("link_node")
#undef link_node
#define link_node csg_private_link_node
#pragma push_macro("link_nodes")
#undef link_nodes
#define link_nodes csg_private_link_nodes
#pragma push_macro("link_of")
#undef link_of
#define link_of csg_private_link_of
#pragma push_macro("link_unit")
#undef link_unit
#define link_unit csg_private_link_unit
#pragma push_macro("linker")
#undef linker
#define linker csg_private_linker
#pragma push_macro("list_block")
#undef list_block
#define list_block csg_private_list_block
#pragma push_macro("list_edges")
#undef list_edges
#define list_edges csg_private_list_edges
#pragma push_macro("list_exits")
#undef list_exits
#define list_exits csg_private_list_exits
#pragma push_macro("list_mirrors")
#undef list_mirrors
#define list_mirrors csg_private_list_mirrors
#pragma push_macro("list_on_border")
#undef list_on_border
#define list_on_border csg_private_list_on_border
#pragma push_macro("list_sets_of_directions")
#undef list_sets_of_directions
#define list_sets_of_directions csg_private_list_sets_of_directions
#pragma push_macro("list_sink_edges")
#undef list_sink_edges
#define list_sink_edges csg_private_list_sink_edges
#pragma push_macro("load_carrier")
#undef load_carrier
#define load_carrier csg_private_load_carrier
#pragma push_macro("load_open_place")
#undef load_open_place
#define load_open_place csg_private_load_open_place
#pragma push_macro("load_square_place")
#undef load_square_place
#define load_square_place csg_private_load_square_place
#pragma push_macro("loader")
#undef loader
#define loader csg_private_loader
#pragma push_macro("look_up_bytes")
#undef look_up_bytes
#define look_up_bytes csg_private_look_up_bytes
#pragma push_macro("look_up_mass")
#undef look_up_mass
#define look_up_mass csg_private_look_up_mass
#pragma push_macro("make_leaf_recurrent")
#undef make_leaf_recurrent
#define make_leaf_recurrent csg_private_make_leaf_recurrent
#pragma push_macro("mark_sites")
#undef mark_sites
#define mark_sites csg_private_mark_sites
#pragma push_macro("mean_at")
#undef mean_at
#define mean_at csg_private_mean_at
#pragma push_macro("measure_depths")
#undef measure_depths
#define measure_depths csg_private_measure_depths
#pragma push_macro("merge_edges")
#undef merge_edges
#define merge_edges csg_private_merge_edges
#pragma push_macro("midpoints_kind")
#undef midpoints_kind
#define midpoints_kind csg_private_midpoints_kind
#pragma push_macro("modulo_5")
#undef modulo_5
#define modulo_5 csg_private_modulo_5
#pragma push_macro("most_nodes")
#undef most_nodes
#define most_nodes csg_private_most_nodes
#pragma push_macro("move_leaf_sinks")
#undef move_leaf_sinks
#define move_leaf_sinks csg_private_move_leaf_sinks
#pragma push_macro("move_spare_chips")
#undef move_spare_chips
#define move_spare_chips csg_private_move_spare_chips
#pragma push_macro("network")
#undef network
#define network csg_private_network
#pragma push_macro("next_effort")
#undef next_effort
#define next_effort csg_private_next_effort
#pragma push_macro("node_weights")
#undef node_weights
#define node_weights csg_private_node_weights
#pragma push_macro("note_change")
#undef note_change
#define note_change csg_private_note_change
#pragma push_macro("note_topplings")
#undef note_topplings
#define note_topplings csg_private_note_topplings
#pragma push_macro("note_trend")
#undef note_trend
#define note_trend csg_private_note_trend
#pragma push_macro("number_at")
#undef number_at
#define number_at csg_private_number_at
#pragma push_macro("occupy")
#undef occupy
#define occupy csg_private_occupy
#pragma push_macro("occupy_site")
#undef occupy_site
#define occupy_site csg_private_occupy_site
#pragma push_macro("odds_of_second")
#undef odds_of_second
#define odds_of_second csg_private_odds_of_second
#pragma push_macro("offer_turn")
#undef offer_turn
#define offer_turn csg_private_offer_turn
#pragma push_macro("offer_wave")
#undef offer_wave
#define offer_wave csg_private_offer_wave
#pragma push_macro("offset_leaks")
#undef offset_leaks
#define offset_leaks csg_private_offset_leaks
#pragma push_macro("offset_moved_sinks")
#undef offset_moved_sinks
#define offset_moved_sinks csg_private_offset_moved_sinks
#pragma push_macro("only_number")
#undef only_number
#define only_number csg_private_only_number
#pragma push_macro("open_map")
#undef open_map
#define open_map csg_private_open_map
#pragma push_macro("open_scales")
#undef open_scales
#define open_scales csg_private_open_scales
#pragma push_macro("opposite")
#undef opposite
#define opposite csg_private_opposite
#pragma push_macro("orient_forest")
#undef orient_forest
#define orient_forest csg_private_orient_forest
#pragma push_macro("outermost_level")
#undef outermost_level
#define outermost_level csg_private_outermost_level
#pragma push_macro("overloaded")
#undef overloaded
#define overloaded csg_private_overloaded
#pragma push_macro("own_range")
#undef own_range
#define own_range csg_private_own_range
#pragma push_macro("part_state")
#undef part_state
#define part_state csg_private_part_state
#pragma push_macro("pass_loads_up")
#undef pass_loads_up
#define pass_loads_up csg_private_pass_loads_up
#pragma push_macro("pass_through")
#undef pass_through
#define pass_through csg_private_pass_through
#pragma push_macro("pass_wave")
#undef pass_wave
#define pass_wave csg_private_pass_wave
#pragma push_macro("pass_wave_with")
#undef pass_wave_with
#define pass_wave_with csg_private_pass_wave_with
#pragma push_macro("passed_on")
#undef passed_on
#define passed_on csg_private_passed_on
#pragma push_macro("pick_way")
#undef pick_way
#define pick_way csg_private_pick_way
#pragma push_macro("picks_second")
#undef picks_second
#define picks_second csg_private_picks_second
#pragma push_macro("place_pile")
#undef place_pile
#define place_pile csg_private_place_pile
#pragma push_macro("plan_wave")
#undef plan_wave
#define plan_wave csg_private_plan_wave
#pragma push_macro("plant_tree")
#undef plant_tree
#define plant_tree csg_private_plant_tree
#pragma push_macro("point")
#undef point
#define point csg_private_point
#pragma push_macro("pool_is_stopped")
#undef pool_is_stopped
#define pool_is_stopped csg_private_pool_is_stopped
#pragma push_macro("pose_coarse_problem")
#undef pose_coarse_problem
#define pose_coarse_problem csg_private_pose_coarse_problem
#pragma push_macro("push_coarse_problem")
#undef push_coarse_problem
#define push_coarse_problem csg_private_push_coarse_problem
#pragma push_macro("push_site")
#undef push_site
#define push_site csg_private_push_site
#pragma push_macro("queue_block")
#undef queue_block
#define queue_block csg_private_queue_block
#pragma push_macro("quota_at")
#undef quota_at
#define quota_at csg_private_quota_at
#pragma push_macro("read_as_ternary")
#undef read_as_ternary
#define read_as_ternary csg_private_read_as_ternary
#pragma push_macro("read_midpoints")
#undef read_midpoints
#define read_midpoints csg_private_read_midpoints
#pragma push_macro("read_unit")
#undef read_unit
#define read_unit csg_private_read_unit
#pragma push_macro("real_mass_at")
#undef real_mass_at
#define real_mass_at csg_private_real_mass_at
#pragma push_macro("receive_chips")
#undef receive_chips
#define receive_chips csg_private_receive_chips
#pragma push_macro("record_unit_edges")
#undef record_unit_edges
#define record_unit_edges csg_private_record_unit_edges
#pragma push_macro("reduce_cell")
#undef reduce_cell
#define reduce_cell csg_private_reduce_cell
#pragma push_macro("reduce_leaf")
#undef reduce_leaf
#define reduce_leaf csg_private_reduce_leaf
#pragma push_macro("reduce_midpoints")
#undef reduce_midpoints
#define reduce_midpoints csg_private_reduce_midpoints
#pragma push_macro("reduce_mixed")
#undef reduce_mixed
#define reduce_mixed csg_private_reduce_mixed
#pragma push_macro("refine_cell")
#undef refine_cell
#define refine_cell csg_private_refine_cell
#pragma push_macro("refine_free_cell")
#undef refine_free_cell
#define refine_free_cell csg_private_refine_free_cell
#pragma push_macro("refine_leaf")
#undef refine_leaf
#define refine_leaf csg_private_refine_leaf
#pragma push_macro("refine_leaf_idle")
#undef refine_leaf_idle
#define refine_leaf_idle csg_private_refine_leaf_idle
#pragma push_macro("refine_leaf_with")
#undef refine_leaf_with
#define refine_leaf_with csg_private_refine_leaf_with
#pragma push_macro("refinement")
#undef refinement
#define refinement csg_private_refinement
#pragma push_macro("refiner")
#undef refiner
#define refiner csg_private_refiner
#pragma push_macro("refresh")
#undef refresh
#define refresh csg_private_refresh
#pragma push_macro("release")
#undef release
#define release csg_private_release
#pragma push_macro("release_all")
#undef release_all
#define release_all csg_private_release_all
#pragma push_macro("release_walkers")
#undef release_walkers
#define release_walkers csg_private_release_walkers
#pragma push_macro("renew_odds")
#undef renew_odds
#define renew_odds csg_private_renew_odds
#pragma push_macro("renew_turns")
#undef renew_turns
#define renew_turns csg_private_renew_turns
#pragma push_macro("reserve_weights")
#undef reserve_weights
#define reserve_weights csg_private_reserve_weights
#pragma push_macro("respond_in_lanes")
#undef respond_in_lanes
#define respond_in_lanes csg_private_respond_in_lanes
#pragma push_macro("respond_plainly")
#undef respond_plainly
#define respond_plainly csg_private_respond_plainly
#pragma push_macro("respond_to_one")
#undef respond_to_one
#define respond_to_one csg_private_respond_to_one
#pragma push_macro("room_above")
#undef room_above
#define room_above csg_private_room_above
#pragma push_macro("rotor")
#undef rotor
#define rotor csg_private_rotor
#pragma push_macro("rotor_cell")
#undef rotor_cell
#define rotor_cell csg_private_rotor_cell
#pragma push_macro("rotor_child")
#undef rotor_child
#define rotor_child csg_private_rotor_child
#pragma push_macro("route_of")
#undef route_of
#define route_of csg_private_route_of
#pragma push_macro("row_of")
#undef row_of
#define row_of csg_private_row_of
#pragma push_macro("run_avalanche")
#undef run_avalanche
#define run_avalanche csg_private_run_avalanche
#pragma push_macro("run_cycle")
#undef run_cycle
#define run_cycle csg_private_run_cycle
#pragma push_macro("run_gradients")
#undef run_gradients
#define run_gradients csg_private_run_gradients
#pragma push_macro("run_task")
#undef run_task
#define run_task csg_private_run_task
#pragma push_macro("sandpile_task")
#undef sandpile_task
#define sandpile_task csg_private_sandpile_task
#pragma push_macro("scaled_conductance")
#undef scaled_conductance
#define scaled_conductance csg_private_scaled_conductance
#pragma push_macro("scatter")
#undef scatter
#define scatter csg_private_scatter
#pragma push_macro("scatter_once")
#undef scatter_once
#define scatter_once csg_private_scatter_once
#pragma push_macro("scatterer")
#undef scatterer
#define scatterer csg_private_scatterer
#pragma push_macro("see_vertex")
#undef see_vertex
#define see_vertex csg_private_see_vertex
#pragma push_macro("send_chips")
#undef send_chips
#define send_chips csg_private_send_chips
#pragma push_macro("settle_cell")
#undef settle_cell
#define settle_cell csg_private_settle_cell
#pragma push_macro("settle_own")
#undef settle_own
#define settle_own csg_private_settle_own
#pragma push_macro("settle_part")
#undef settle_part
#define settle_part csg_private_settle_part
#pragma push_macro("settle_root")
#undef settle_root
#define settle_root csg_private_settle_root
#pragma push_macro("shared_network")
#undef shared_network
#define shared_network csg_private_shared_network
#pragma push_macro("sheet_walk")
#undef sheet_walk
#define sheet_walk csg_private_sheet_walk
#pragma push_macro("shortcut_map")
#undef shortcut_map
#define shortcut_map csg_private_shortcut_map
#pragma push_macro("shortfall")
#undef shortfall
#define shortfall csg_private_shortfall
#pragma push_macro("shrink_lone_heap")
#undef shrink_lone_heap
#define shrink_lone_heap csg_private_shrink_lone_heap
#pragma push_macro("shuffle_answers")
#undef shuffle_answers
#define shuffle_answers csg_private_shuffle_answers
#pragma push_macro("shuffle_record")
#undef shuffle_record
#define shuffle_record csg_private_shuffle_record
#pragma push_macro("sides_from_outside")
#undef sides_from_outside
#define sides_from_outside csg_private_sides_from_outside
#pragma push_macro("sides_with")
#undef sides_with
#define sides_with csg_private_sides_with
#pragma push_macro("sink_edge")
#undef sink_edge
#define sink_edge csg_private_sink_edge
#pragma push_macro("sink_gatherer")
#undef sink_gatherer
#define sink_gatherer csg_private_sink_gatherer
#pragma push_macro("sink_mover")
#undef sink_mover
#define sink_mover csg_private_sink_mover
#pragma push_macro("sink_transfer")
#undef sink_transfer
#define sink_transfer csg_private_sink_transfer
#pragma push_macro("site")
#undef site
#define site csg_private_site
#pragma push_macro("skeleton_vertex")
#undef skeleton_vertex
#define skeleton_vertex csg_private_skeleton_vertex
#pragma push_macro("skeleton_visitor")
#undef skeleton_visitor
#define skeleton_visitor csg_private_skeleton_visitor
#pragma push_macro("skip_full_ball")
#undef skip_full_ball
#define skip_full_ball csg_private_skip_full_ball
#pragma push_macro("smooth_cell")
#undef smooth_cell
#define smooth_cell csg_private_smooth_cell
#pragma push_macro("smooth_layer")
#undef smooth_layer
#define smooth_layer csg_private_smooth_layer
#pragma push_macro("smoother")
#undef smoother
#define smoother csg_private_smoother
#pragma push_macro("solve_box")
#undef solve_box
#define solve_box csg_private_solve_box
#pragma push_macro("solve_coarse_layer")
#undef solve_coarse_layer
#define solve_coarse_layer csg_private_solve_coarse_layer
#pragma push_macro("solve_coarse_problem")
#undef solve_coarse_problem
#define solve_coarse_problem csg_private_solve_coarse_problem
#pragma push_macro("solve_on_domain")
#undef solve_on_domain
#define solve_on_domain csg_private_solve_on_domain
#pragma push_macro("solve_on_gasket")
#undef solve_on_gasket
#define solve_on_gasket csg_private_solve_on_gasket
#pragma push_macro("solve_outer")
#undef solve_outer
#define solve_outer csg_private_solve_outer
#pragma push_macro("solve_sandpile")
#undef solve_sandpile
#define solve_sandpile csg_private_solve_sandpile
#pragma push_macro("sphere_size")
#undef sphere_size
#define sphere_size csg_private_sphere_size
#pragma push_macro("split_mix")
#undef split_mix
#define split_mix csg_private_split_mix
#pragma push_macro("spread")
#undef spread
#define spread csg_private_spread
#pragma push_macro("spread_from_guess")
#undef spread_from_guess
#define spread_from_guess csg_private_spread_from_guess
#pragma push_macro("spread_from_nothing")
#undef spread_from_nothing
#define spread_from_nothing csg_private_spread_from_nothing
#pragma push_macro("spread_labels")
#undef spread_labels
#define spread_labels csg_private_spread_labels
#pragma push_macro("spread_mass")
#undef spread_mass
#define spread_mass csg_private_spread_mass
#pragma push_macro("spread_turns")
#undef spread_turns
#define spread_turns csg_private_spread_turns
#pragma push_macro("spread_with")
#undef spread_with
#define spread_with csg_private_spread_with
#pragma push_macro("spreading")
#undef spreading
#define spreading csg_private_spreading
#pragma push_macro("stabilize_in_rounds")
#undef stabilize_in_rounds
#define stabilize_in_rounds csg_private_stabilize_in_rounds
#pragma push_macro("start_search")
#undef start_search
#define start_search csg_private_start_search
#pragma push_macro("start_transfer")
#undef start_transfer
#define start_transfer csg_private_start_transfer
#pragma push_macro("step_on_skeleton")
#undef step_on_skeleton
#define step_on_skeleton csg_private_step_on_skeleton
#pragma push_macro("substitute")
#undef substitute
#define substitute csg_private_substitute
#pragma push_macro("subtract_numbers")
#undef subtract_numbers
#define subtract_numbers csg_private_subtract_numbers
#pragma push_macro("sum_ways")
#undef sum_ways
#define sum_ways csg_private_sum_ways
#pragma push_macro("surroundings")
#undef surroundings
#define surroundings csg_private_surroundings
#pragma push_macro("survey")
#undef survey
#define survey csg_private_survey
#pragma push_macro("survey_cell")
#undef survey_cell
#define survey_cell csg_private_survey_cell
#pragma push_macro("survey_range")
#undef survey_range
#define survey_range csg_private_survey_range
#pragma push_macro("sweep_excess")
#undef sweep_excess
#define sweep_excess csg_private_sweep_excess
#pragma push_macro("sweep_kind")
#undef sweep_kind
#define sweep_kind csg_private_sweep_kind
#pragma push_macro("sweep_layer")
#undef sweep_layer
#define sweep_layer csg_private_sweep_layer
#pragma push_macro("sweep_nodes")
#undef sweep_nodes
#define sweep_nodes csg_private_sweep_nodes
#pragma push_macro("table_entry")
#undef table_entry
#define table_entry csg_private_table_entry
#pragma push_macro("table_of")
#undef table_of
#define table_of csg_private_table_of
#pragma push_macro("tabulate_indices")
#undef tabulate_indices
#define tabulate_indices csg_private_tabulate_indices
#pragma push_macro("tabulate_turns")
#undef tabulate_turns
#define tabulate_turns csg_private_tabulate_turns
#pragma push_macro("take_batch_of_turns")
#undef take_batch_of_turns
#define take_batch_of_turns csg_private_take_batch_of_turns
#pragma push_macro("take_census")
#undef take_census
#define take_census csg_private_take_census
#pragma push_macro("take_chips")
#undef take_chips
#define take_chips csg_private_take_chips
#pragma push_macro("take_gradient_step")
#undef take_gradient_step
#define take_gradient_step csg_private_take_gradient_step
#pragma push_macro("take_one_step")
#undef take_one_step
#define take_one_step csg_private_take_one_step
#pragma push_macro("take_turns")
#undef take_turns
#define take_turns csg_private_take_turns
#pragma push_macro("take_turns_back")
#undef take_turns_back
#define take_turns_back csg_private_take_turns_back
#pragma push_macro("tally_midpoints")
#undef tally_midpoints
#define tally_midpoints csg_private_tally_midpoints
#pragma push_macro("tally_vertex")
#undef tally_vertex
#define tally_vertex csg_private_tally_vertex
#pragma push_macro("task_pool")
#undef task_pool
#define task_pool csg_private_task_pool
#pragma push_macro("ternary_bytes")
#undef ternary_bytes
#define ternary_bytes csg_private_ternary_bytes
#pragma push_macro("thin_leaf")
#undef thin_leaf
#define thin_leaf csg_private_thin_leaf
#pragma push_macro("tiler")
#undef tiler
#define tiler csg_private_tiler
#pragma push_macro("topple_in_steps")
#undef topple_in_steps
#define topple_in_steps csg_private_topple_in_steps
#pragma push_macro("topple_in_waves")
#undef topple_in_waves
#define topple_in_waves csg_private_topple_in_waves
#pragma push_macro("topple_network")
#undef topple_network
#define topple_network csg_private_topple_network
#pragma push_macro("topple_square_in_waves")
#undef topple_square_in_waves
#define topple_square_in_waves csg_private_topple_square_in_waves
#pragma push_macro("topple_square_wave")
#undef topple_square_wave
#define topple_square_wave csg_private_topple_square_wave
#pragma push_macro("topple_until_stable")
#undef topple_until_stable
#define topple_until_stable csg_private_topple_until_stable
#pragma push_macro("toppling_height")
#undef toppling_height
#define toppling_height csg_private_toppling_height
#pragma push_macro("total_cell")
#undef total_cell
#define total_cell csg_private_total_cell
#pragma push_macro("total_conductance")
#undef total_conductance
#define total_conductance csg_private_total_conductance
#pragma push_macro("touches_busy")
#undef touches_busy
#define touches_busy csg_private_touches_busy
#pragma push_macro("transfer")
#undef transfer
#define transfer csg_private_transfer
#pragma push_macro("trigger_root")
#undef trigger_root
#define trigger_root csg_private_trigger_root
#pragma push_macro("try_wave")
#undef try_wave
#define try_wave csg_private_try_wave
#pragma push_macro("turn_cell")
#undef turn_cell
#define turn_cell csg_private_turn_cell
#pragma push_macro("turn_midpoints")
#undef turn_midpoints
#define turn_midpoints csg_private_turn_midpoints
#pragma push_macro("turn_rules")
#undef turn_rules
#define turn_rules csg_private_turn_rules
#pragma push_macro("turn_table")
#undef turn_table
#define turn_table csg_private_turn_table
#pragma push_macro("turner")
#undef turner
#define turner csg_private_turner
#pragma push_macro("type_of")
#undef type_of
#define type_of csg_private_type_of
#pragma push_macro("unburn_queue")
#undef unburn_queue
#define unburn_queue csg_private_unburn_queue
#pragma push_macro("unload_cell")
#undef unload_cell
#define unload_cell csg_private_unload_cell
#pragma push_macro("unload_own")
#undef unload_own
#define unload_own csg_private_unload_own
#pragma push_macro("unload_part")
#undef unload_part
#define unload_part csg_private_unload_part
#pragma push_macro("unload_settled")
#undef unload_settled
#define unload_settled csg_private_unload_settled
#pragma push_macro("unload_unsettled")
#undef unload_unsettled
#define unload_unsettled csg_private_unload_unsettled
#pragma push_macro("unloader")
#undef unloader
#define unloader csg_private_unloader
#pragma push_macro("unrest")
#undef unrest
#define unrest csg_private_unrest
#pragma push_macro("untopple_all")
#undef untopple_all
#define untopple_all csg_private_untopple_all
#pragma push_macro("untopple_marked")
#undef untopple_marked
#define untopple_marked csg_private_untopple_marked
#pragma push_macro("untopple_network")
#undef untopple_network
#define untopple_network csg_private_untopple_network
#pragma push_macro("untopple_unburnt")
#undef untopple_unburnt
#define untopple_unburnt csg_private_untopple_unburnt
#pragma push_macro("usual_height")
#undef usual_height
#define usual_height csg_private_usual_height
#pragma push_macro("visit_free_cells")
#undef visit_free_cells
#define visit_free_cells csg_private_visit_free_cells
#pragma push_macro("visit_skeleton")
#undef visit_skeleton
#define visit_skeleton csg_private_visit_skeleton
#pragma push_macro("walk_backward")
#undef walk_backward
#define walk_backward csg_private_walk_backward
#pragma push_macro("walk_by_shortcuts")
#undef walk_by_shortcuts
#define walk_by_shortcuts csg_private_walk_by_shortcuts
#pragma push_macro("walk_forward")
#undef walk_forward
#define walk_forward csg_private_walk_forward
#pragma push_macro("walk_goes_on")
#undef walk_goes_on
#define walk_goes_on csg_private_walk_goes_on
#pragma push_macro("walk_on_sheet")
#undef walk_on_sheet
#define walk_on_sheet csg_private_walk_on_sheet
#pragma push_macro("walk_randomly")
#undef walk_randomly
#define walk_randomly csg_private_walk_randomly
#pragma push_macro("wave_children")
#undef wave_children
#define wave_children csg_private_wave_children
#pragma push_macro("wave_front")
#undef wave_front
#define wave_front csg_private_wave_front
#pragma push_macro("wave_inside")
#undef wave_inside
#define wave_inside csg_private_wave_inside
#pragma push_macro("wave_parts")
#undef wave_parts
#define wave_parts csg_private_wave_parts
#pragma push_macro("wave_tree")
#undef wave_tree
#define wave_tree csg_private_wave_tree
#pragma push_macro("way")
#undef way
#define way csg_private_way
#pragma push_macro("work_out_turns")
#undef work_out_turns
#define work_out_turns csg_private_work_out_turns
#pragma push_macro("wrap_walker")
#undef wrap_walker
#define wrap_walker csg_private_wrap_walker
